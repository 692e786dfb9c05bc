number: PB-2026
issuer: Example Metrology Institute
route: cipm-mra
item: Pressure balance, check standard at 60 bar
description: For the monthly check of the pressure controller.
illustrative: true
calibrated: 2026-05-28
valid_until: 2027-05-28
traceable_to: SI
results:
  pressure: {value: 60 bar, expanded: 0.0015 bar, k: 2}
