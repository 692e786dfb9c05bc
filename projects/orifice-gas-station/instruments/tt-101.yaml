title: Line temperature transmitter TT-101
tag: TT-101
description: Rosemount 3144 with a four-wire Pt100 element, calibrated as one unit and read digitally.
source: tt-101-2025
parameters:
  interval: 12 months
  U_min: 0.1 K
  Delta_T_air: 20 K         # calibrated at 20 °C, used at 0 °C
uncertainty:
  - name: accuracy
    description: At 99 %, hence the divisor; confirmed by calibration.
    expanded: 0.10 K
    k: 3
    source: rosemount-3144
  - name: transmitter drift
    description: 0.1 % of the reading in kelvin, but at least 0.1 K.
    expanded: = max(U_min, 0.001 * kelvin(reading))
    per: 24 months
    over: interval
    k: 3
    source: rosemount-3144
  - name: radio interference
    description: Worst case, as for an unshielded cable.
    expanded: 0.10 K
    k: 3
    source: rosemount-3144
  - {name: ambient temperature, expanded: 0.0015 K, per: 1 K, over: Delta_T_air, k: 3, source: rosemount-3144}
  - name: element drift
    description: Typical; k = 2 is assumed.
    expanded: 0.050 K
    k: 2
    source: nfogm
  - name: vibration, supply, leads
    negligible: No effect at a station's vibration level, or with four wires; under 0.005 % of span a volt.
    source: rosemount-3144
