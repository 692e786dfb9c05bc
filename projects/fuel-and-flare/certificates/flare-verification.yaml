number: "F-352/25"
issuer: Example Flow Laboratory
route: accredited
item: Yearly verification of flare meter FT-201
illustrative: true
calibrated: 2025-12-03
valid_until: 2026-12-03
traceable_to: [national-standards]
description: The zero was checked on site in still gas, and not adjusted.
results:
  zero: {error: 6 m3/h, expanded: 3 m3/h, k: 2}
