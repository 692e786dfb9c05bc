title: Coriolis meter FT-101
tag: FT-101
source: sheets
certificate: meters.fuel
uncertainty:
  - name: use on gas and drift
    description: Calibrated on water; the data sheet's bound for gas, with a year's drift.
    expanded: 0.5 % of reading
    k: 2
  - {name: zero stability, half_width: 5 kg/h}
