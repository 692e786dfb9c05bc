number: "N-101/24"
issuer: Example National Metrology Institute
route: cipm-mra
item: The laboratories' standards of flow, pressure and temperature
illustrative: true
calibrated: 2024-03-10
valid_until: 2027-03-10
traceable_to: [SI]
results:
  pressure: {expanded: 0.005 % of reading, k: 2}
  temperature: {expanded: 0.01 K, k: 2}
  flow: {expanded: 0.1 % of reading, k: 2}
