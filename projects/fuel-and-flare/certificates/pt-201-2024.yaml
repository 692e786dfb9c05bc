number: "C-398/24"
issuer: Example Calibration Laboratory
route: accredited
item: Pressure transmitter PT-201
illustrative: true
calibrated: 2024-12-10
valid_until: 2026-06-10
traceable_to: [national-standards]
results:
  pressure: {expanded: 0.0004 bar, k: 2}
