number: "G-044/25"
issuer: Example Calibration Laboratory
route: accredited
item: Gas chromatograph AT-001
illustrative: true
calibrated: 2025-09-15
valid_until: 2026-09-15
traceable_to: [calibration-gas]
description: Tested on site with the calibration gas.
results:
  C1: {description: Methane, expanded: 0.20 mol%, k: 2}
  C2: {description: Ethane, expanded: 0.05 mol%, k: 2}
  C3: {description: Propane, expanded: 0.03 mol%, k: 2}
  iC4: {description: Isobutane, expanded: 0.01 mol%, k: 2}
  nC4: {description: Normal butane, expanded: 0.01 mol%, k: 2}
  N2: {description: Nitrogen, expanded: 0.03 mol%, k: 2}
  CO2: {description: Carbon dioxide, expanded: 0.03 mol%, k: 2}
