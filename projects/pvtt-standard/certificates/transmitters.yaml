illustrative: true
number: ECL-25-0911
issuer: Example Calibration Laboratory
route: accredited
item: Absolute pressure transmitters
description: >-
  The uncertainties for the vessel and the inventory are the paper's; the rest is made up.
issued: 2025-09-08
valid_until: 2026-09-08
traceable_to: [pressure-balance]
results:
  vacuum: {description: In the evacuated vessel, expanded: 1 Pa, k: 2, range: [0.1 kPa, 10 kPa]}
  vessel: {description: In the vessel, expanded: 1.6 kPa, k: 2, range: [500 kPa, 5500 kPa]}
  inventory: {description: In the inventory volume, expanded: 1.6 kPa, k: 2, range: [500 kPa, 5500 kPa]}
  nozzle: {description: At the nozzle, expanded: 1.6 kPa, k: 2, range: [500 kPa, 5500 kPa]}
  ultrasonic: {description: At the ultrasonic meter, expanded: 1.6 kPa, k: 2, range: [500 kPa, 5500 kPa]}
  turbine: {description: At the turbine meter, expanded: 1.6 kPa, k: 2, range: [500 kPa, 5500 kPa]}
