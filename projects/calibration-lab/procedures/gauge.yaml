needs: [r, p_max]
output: pressure.E
against: p_ref
show: [p_ind, r, h, b, f_0]
runs:
  columns: {p_ref: Reference}
  series:
    rising: [M1, M3]
    falling: [M2]
    mean: p_ind
    hysteresis: h
    repeatability: b
    zero_deviation: f_0
    zero_corrected: false
points: [0 bar, 12 bar, 24 bar, 36 bar, 48 bar, 60 bar]
conformity: {specification: "Class 0.25, ±0.25 % of span", limits: 0.25 % of p_max, rule: guard-band}
method: Comparison with a pressure controller in two rising series and one falling, by procedure P-1. The gauge stood upright. Pressures are gauge pressures of nitrogen, at the level of its connection.
conditions: {Ambient temperature: 20 °C to 22 °C}
