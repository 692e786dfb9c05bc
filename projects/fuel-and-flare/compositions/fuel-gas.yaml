title: Gas chromatograph AT-001
description: >-
  The composition of the fuel gas. Only the chromatograph's calibration is counted; three other terms are taken as negligible (illustrative).
  Sampling: the gas is dry, and the sample line is heated. Repeatability: each day's mean is of some 300 analyses. Drift: the
  chromatograph is adjusted to the calibration gas every day.
normalise: true
components:
  C1: {value: 89.5 mol%, instrument: at-001, certificate: chromatograph.C1}
  C2: {value: 5.4 mol%, instrument: at-001, certificate: chromatograph.C2}
  C3: {value: 1.6 mol%, instrument: at-001, certificate: chromatograph.C3}
  iC4: {value: 0.3 mol%, instrument: at-001, certificate: chromatograph.iC4}
  nC4: {value: 0.4 mol%, instrument: at-001, certificate: chromatograph.nC4}
  N2: {value: 1.1 mol%, instrument: at-001, certificate: chromatograph.N2}
  CO2: {value: 1.7 mol%, instrument: at-001, certificate: chromatograph.CO2}
