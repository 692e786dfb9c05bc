illustrative: true
number: EGL-24-031
issuer: Example Gas Laboratory
route: in-house
item: Prover cylinder, mean bore
description: >-
  The uncertainty is nearly all the scatter of 697 diameters along a slightly oval bore. The figures are the paper's. The certificate that carries them is made up.
issued: 2024-04-15
valid_until: 2029-04-15
traceable_to: [calliper, reference-thermometer]
results:
  diameter: {description: Mean bore, value: 584.10 mm, expanded: 0.082 mm, k: 2}
  temperature: {description: Temperature when measured, value: 26 °C, expanded: 0.4 K, k: 2}
