illustrative: true
number: EMI-L-2406
issuer: Example Metrology Institute
route: cipm-mra
item: Big piston prover, dimensions at 20 °C
description: >-
  Bore and lengths are measured directly, and referred to 20 °C. The figures are the paper's, which rounds them to the millimetre. The certificate that carries them is made up.
issued: 2024-06-11
valid_until: 2029-06-11
traceable_to: [interferometer, reference-thermometer]
results:
  diameter: {description: Bore, expanded: 0.025 mm, k: 2}
  wall: {description: Wall thickness, value: 46.7 mm, expanded: 3.3 mm, k: 2}
  length-1: {description: First length, value: 23711 mm, expanded: 0.45 mm, k: 2}
  length-2: {description: Second length, value: 23713 mm, expanded: 0.45 mm, k: 2}
  length-3: {description: Third length, value: 23711 mm, expanded: 0.45 mm, k: 2}
