title: Line temperature transmitter TT-101
tag: TT-101
description: Rosemount 3144 with a four-wire Pt100 element, calibrated as one unit and read digitally.
source: tt-101-2025
parameters:
  interval: 12 months
  U_min: 0.1 K
  Delta_T_air: 20 K         # calibrated at 20 °C, used at 0 °C
uncertainty:
  - {name: accuracy, expanded: 0.10 K, k: 3}
  - name: transmitter drift
    description: U_min is the data sheet's least drift.
    expanded: = max(U_min, 0.001 * kelvin(reading))
    per: 24 months
    over: interval
    k: 3
    source: rosemount-3144
  - {name: radio interference, expanded: 0.10 K, k: 3, source: rosemount-3144}
  - {name: ambient temperature, expanded: 0.0015 K, per: 1 K, over: Delta_T_air, k: 3, source: rosemount-3144}
  - {name: element drift, expanded: 0.050 K, k: 2, source: nfogm}
  - name: vibration, supply, leads
    negligible: No effect at a station's vibration level, or with four wires; under 0.005 % of span a volt.
    source: rosemount-3144
