number: "N-117/25"
issuer: Example National Metrology Institute
route: cipm-mra
item: Calibration gas, prepared by weighing
illustrative: true
calibrated: 2025-05-12
valid_until: 2028-05-12
traceable_to: [SI]
results:
  C1: {description: Methane, expanded: 0.05 mol%, k: 2}
  C2: {description: Ethane, expanded: 0.015 mol%, k: 2}
  C3: {description: Propane, expanded: 0.008 mol%, k: 2}
  iC4: {description: Isobutane, expanded: 0.003 mol%, k: 2}
  nC4: {description: Normal butane, expanded: 0.003 mol%, k: 2}
  N2: {description: Nitrogen, expanded: 0.006 mol%, k: 2}
  CO2: {description: Carbon dioxide, expanded: 0.008 mol%, k: 2}
