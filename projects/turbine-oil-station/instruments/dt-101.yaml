title: Densitometer DT-101
tag: DT-101
description: Solartron 7835 vibrating-tube densitometer in a bypass. Its data sheet states no coverage, so k = 2 is assumed.
source: dt-101-2025
parameters:
  interval: 12 months
uncertainty:
  - name: accuracy
    description: k = 2 is assumed; confirmed by calibration.
    expanded: 0.15 kg/m^3
    k: 2
    source: solartron-7835
  - name: drift
    description: Calibrated once a year.
    expanded: 0.15 kg/m^3
    per: 1 year
    over: interval
    k: 2
    source: solartron-7835
  - {name: repeatability, expanded: 0.02 kg/m^3, k: 2, random: true, source: solartron-7835}
