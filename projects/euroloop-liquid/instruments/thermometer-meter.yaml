title: Thermometer at the meter
source: paper
uncertainty:
  - {name: calibration, expanded: 0.040 K, k: 2}
  - {name: repeatability, expanded: 0.050 K, k: 2}
  - {name: drift, expanded: 0.050 K, k: 2}
