title: Temperature transmitter TT-201
tag: TT-201
source: tt-201-2024
uncertainty:
  - {name: calibration, expanded: 0.05 K, k: 2}
  - {name: drift and installation, expanded: 0.15 K, k: 2, source: sheets}
