number: "C-314/25"
issuer: Example Calibration Laboratory
route: accredited
item: Orifice plates and meter tubes
illustrative: true
issued: 2025-09-15
valid_until: 2026-09-15
traceable_to: [gauge-blocks]
description: Diameters and uncertainties are those of the NFOGM handbook.
results:
  bore: {description: Orifice bore, value: 266.184 mm, expanded: 0.07 %, k: 2}
  pipe: {description: Pipe diameter, value: 444.5 mm, expanded: 0.4 %, k: 2}
