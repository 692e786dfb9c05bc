number: "C-314/25"
issuer: Example Calibration Laboratory
route: accredited
item: Orifice plates and meter tubes
illustrative: true
issued: 2025-09-15
valid_until: 2026-09-15
traceable_to: [gauge-blocks]
description: The uncertainties, and the diameters of run A, are those of the NFOGM handbook.
results:
  bore A: {description: Bore of run A, value: 266.184 mm, expanded: 0.07 %, k: 2}
  pipe A: {description: Pipe of run A, value: 444.5 mm, expanded: 0.4 %, k: 2}
  bore B: {description: Bore of run B, value: 266.176 mm, expanded: 0.07 %, k: 2}
  pipe B: {description: Pipe of run B, value: 444.48 mm, expanded: 0.4 %, k: 2}
