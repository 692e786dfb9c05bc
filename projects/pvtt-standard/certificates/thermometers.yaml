illustrative: true
number: ECL-25-0912
issuer: Example Calibration Laboratory
route: accredited
item: Pt100 thermometers
description: >-
  The uncertainties for the vessel and the inventory are the paper's; the rest is made up.
issued: 2025-09-09
valid_until: 2026-09-09
traceable_to: [reference-thermometer]
results:
  vessel: {description: In the vessel, expanded: 0.10 K, k: 2, range: [20 °C, 40 °C]}
  inventory: {description: In the inventory volume, expanded: 0.10 K, k: 2, range: [20 °C, 40 °C]}
  nozzle: {description: At the nozzle, expanded: 0.10 K, k: 2, range: [20 °C, 40 °C]}
  ultrasonic: {description: At the ultrasonic meter, expanded: 0.10 K, k: 2, range: [20 °C, 40 °C]}
  turbine: {description: At the turbine meter, expanded: 0.10 K, k: 2, range: [20 °C, 40 °C]}
