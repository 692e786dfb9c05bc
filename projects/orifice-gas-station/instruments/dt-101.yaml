title: Densitometer DT-101
tag: DT-101
description: Solartron 7812 vibrating-cylinder densitometer in a bypass. Its data sheet states no coverage, so k = 2 is assumed.
source: dt-101-2025
parameters:
  URL: 400 kg/m^3
uncertainty:
  - name: accuracy
    description: k = 2 is assumed; confirmed by calibration.
    expanded: 0.15 % of reading
    k: 2
    source: solartron-7812
  - name: repeatability
    description: The data sheet's bound.
    expanded: 0.01 % of URL
    k: 2
    random: true
    source: solartron-7812
  - name: drift, pressure, viscosity
    negligible: The cylinder is unstressed and surrounded by the gas, which damps it too little to measure.
    source: nfogm
  - name: deposits, liquid, corrosion
    negligible: The gas is taken to be dry, filtered and non-corrosive.
    source: nfogm
  - name: vibration, supply, sample flow
    negligible: Installed and run within the maker's limits.
    source: nfogm
