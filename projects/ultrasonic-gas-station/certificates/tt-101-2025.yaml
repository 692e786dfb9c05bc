number: "C-415/25"
issuer: Example Calibration Laboratory
route: accredited
item: Temperature transmitter TT-101
illustrative: true
calibrated: 2025-09-15
valid_until: 2026-09-15
traceable_to: [national-standards]
results:
  temperature: {expanded: 0.05 K, k: 2}
