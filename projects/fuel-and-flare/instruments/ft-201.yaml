title: Ultrasonic flare meter FT-201
tag: FT-201
source: sheets
certificate: meters.flare
uncertainty:
  - name: flow profile
    description: One path samples the profile, 15 diameters after a bend.
    expanded: 3 % of reading
    k: 2
  - name: zero
    description: >-
      The data sheet's bound. The verification of 2025-12-03 found (6 ± 3) m³/h, which is inside it. That is not corrected for, since one
      check does not show when it arose. Had it held all year, the flare gas would be overstated by 0.9 %.
    half_width: 15 m3/h
