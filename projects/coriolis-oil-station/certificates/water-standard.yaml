number: "N-122/25"
issuer: Example National Metrology Institute
route: cipm-mra
item: Standard of water in oil, prepared by weighing
illustrative: true
calibrated: 2025-05-12
valid_until: 2027-05-12
traceable_to: [SI]
results:
  water: {expanded: 0.003 % absolute, k: 2}
