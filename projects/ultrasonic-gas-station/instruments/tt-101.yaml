title: Temperature transmitter TT-101
tag: TT-101
source: tt-101-2025
uncertainty:
  - {name: calibration, expanded: 0.05 K, k: 2}
  - name: drift and installation
    description: A year's drift, and heat lost through the thermowell.
    expanded: 0.15 K
    k: 2
    source: sheets
