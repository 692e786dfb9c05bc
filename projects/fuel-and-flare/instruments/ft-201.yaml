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
    description: The data sheet's bound, checked at each yearly verification.
    half_width: 15 m3/h
