illustrative: true
number: EGL-25-041
issuer: Example Gas Laboratory
route: in-house
item: Collection vessel and inventory, by weighing with gas
description: >-
  Each volume is a weighed mass of gas over its rise in density, for which the paper expects 0.05 %. The figures are the paper's. The certificate that carries them is made up.
issued: 2025-05-19
valid_until: 2030-05-19
traceable_to: [scale, pressure-balance, reference-thermometer]
results:
  vessel: {description: Vessel, value: 6.25 m^3, expanded: 0.003125 m^3, k: 2}
  inventory: {description: Inventory volume, value: 0.789061 m^3, expanded: 0.000395 m^3, k: 2}
