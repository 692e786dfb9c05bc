number: "C-399/24"
issuer: Example Calibration Laboratory
route: accredited
item: Temperature transmitter TT-201
illustrative: true
calibrated: 2024-12-10
valid_until: 2026-06-10
traceable_to: [national-standards]
results:
  temperature: {expanded: 0.05 K, k: 2}
