title: Pressure transmitter at the meter
source: paper
uncertainty:
  - {name: calibration, expanded: 0.010 bar, k: 2}
  - {name: repeatability, expanded: 0.020 bar, k: 2}
  - {name: drift, expanded: 0.020 bar, k: 2}
