number: "L-118/25"
issuer: Example Calibration Laboratory
route: accredited
item: The laboratory's density meter and titrator
illustrative: true
calibrated: 2025-09-15
valid_until: 2026-09-15
traceable_to: [national-standards, water-standard]
results:
  density: {expanded: 0.2 kg/m3, k: 2}
  water: {expanded: 0.02 % absolute, k: 2}
