number: "D-031/25"
issuer: Example Calibration Laboratory
route: accredited
item: Densitometer of prover FX-001
illustrative: true
calibrated: 2025-09-15
valid_until: 2026-09-15
traceable_to: [national-standards]
description: Calibrated with liquids of known density, at line pressure.
results:
  density:
    expanded: 0.012 % of reading
    k: 2
    points:
      - {at: 750 kg/m3, error: 0.05 kg/m3}
      - {at: 850 kg/m3, error: 0.08 kg/m3}
      - {at: 950 kg/m3, error: -0.03 kg/m3}
