number: "N-101/24"
issuer: Example National Metrology Institute
route: cipm-mra
item: The laboratory's standards of volume, density and pressure
illustrative: true
calibrated: 2024-03-10
valid_until: 2027-03-10
traceable_to: [SI]
results:
  pressure: {expanded: 0.005 % of reading, k: 2}
  volume: {expanded: 0.01 % of reading, k: 2}
  density: {expanded: 0.02 kg/m3, k: 2}
