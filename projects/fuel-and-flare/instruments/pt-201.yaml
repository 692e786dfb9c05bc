title: Pressure transmitter PT-201
tag: PT-201
source: pt-201-2024
parameters: {span: 2 bar}
uncertainty:
  - {name: calibration, expanded: 0.02 % of span, k: 2}
  - {name: drift and ambient temperature, expanded: 0.1 % of span, k: 2, source: sheets}
