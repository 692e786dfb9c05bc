illustrative: true
number: EGL-25-115
issuer: Example Gas Laboratory
route: in-house
item: Line and differential pressure transmitters
description: >-
  The uncertainties are the paper's, and include the scatter. That of the difference is listed against the line pressure. The certificate is made up.
issued: 2025-09-16
valid_until: 2026-09-16
traceable_to: [pressure-balance]
results:
  line: {description: Absolute pressure, expanded: 0.5 bar, k: 2, range: [1 bar, 61 bar]}
  difference:
    description: Differential pressure
    k: 2
    points:
      - {at: 1 bar, correction: 0 mbar, expanded: 0.5 mbar}
      - {at: 5 bar, correction: 0 mbar, expanded: 2 mbar}
      - {at: 9 bar, correction: 0 mbar, expanded: 3 mbar}
      - {at: 21 bar, correction: 0 mbar, expanded: 5 mbar}
      - {at: 61 bar, correction: 0 mbar, expanded: 5 mbar}
