title: Prover with densitometer FX-001
tag: FX-001
source: prover
uncertainty:
  - name: base volume
    description: As certified.
    expanded: 0.03 % of value
    k: 2
  - {name: densitometer's calibration, expanded: 0.012 % of value, k: 2, source: densitometer}
  - name: densitometer in use
    description: Its uncorrected error, a year's drift and line conditions; 0.25 kg/m³.
    expanded: 0.03 % of value
    k: 2
    source: sheets
  - {name: steel corrections, expanded: 0.01 % of value, k: 2, source: sheets}
