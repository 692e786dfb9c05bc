number: "C-414/25"
issuer: Example Calibration Laboratory
route: accredited
item: Pressure transmitter PT-201
illustrative: true
calibrated: 2025-09-15
valid_until: 2026-09-15
traceable_to: [national-standards]
results:
  pressure: {expanded: 0.005 bar, k: 2}
