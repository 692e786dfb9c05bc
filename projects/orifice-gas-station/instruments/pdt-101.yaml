title: Differential pressure transmitter PDT-101
tag: PDT-101
description: Rosemount 3051P across the flange tappings, zeroed at line pressure.
source: pdt-101-2025
parameters:
  span: 550 mbar
  URL: 622 mbar
  interval: 6 months
  Delta_T_air: 20 K         # calibrated at 20 °C, used at 0 °C
uncertainty:
  - name: accuracy
    description: At 99 %, hence the divisor; confirmed by calibration.
    expanded: 0.05 % of span
    k: 3
    source: rosemount-3051p
  - name: drift
    description: Taken as linear in time.
    expanded: 0.125 % of URL
    per: 5 years
    over: interval
    k: 3
    source: rosemount-3051p
  - name: radio interference
    description: In full, since the field on site is not measured.
    expanded: 0.1 % of span
    k: 3
    source: rosemount-3051p
  - name: ambient temperature
    description: Calibrated at 20 °C, used down to 0 °C.
    expanded: 0.006 % of URL + 0.03 % of span
    per: 28 K
    over: Delta_T_air
    k: 3
    source: rosemount-3051p
  - name: vibration, supply, mounting
    negligible: No effect away from resonance; under 0.005 % of span a volt; removed by zeroing.
    source: rosemount-3051p
