number: "F-340/24"
issuer: Example Flow Laboratory
route: accredited
item: Flow meters FT-101 and FT-201
illustrative: true
calibrated: 2024-12-10
valid_until: 2026-06-10
traceable_to: [national-standards]
results:
  fuel: {description: FT-101, expanded: 0.2 % of reading, k: 2}
  flare: {description: FT-201, expanded: 2 % of reading, k: 2}
