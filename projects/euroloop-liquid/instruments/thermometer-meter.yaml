title: Thermometer at the meter
certificate: thermometers.meter
source: paper
uncertainty:
  - {name: repeatability, expanded: 0.050 K, k: 2}
  - {name: drift, expanded: 0.050 K, k: 2}
