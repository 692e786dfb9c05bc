title: Pressure transmitter PT-101
tag: PT-101
source: pt-101-2025
parameters: {span: 150 bar}
uncertainty:
  - {name: calibration, expanded: 0.02 % of span, k: 2}
  - name: drift and ambient temperature
    description: The data sheet's bound for a year outdoors.
    expanded: 0.1 % of span
    k: 2
    source: sheets
