title: Error of a balance
nominal: true
model: E = I - m_ref
outputs: {E: {unit: mg, kind: error}}
constants:
  d: {value: 0.01 mg, description: Scale interval, source: p-3}
  e_rel: {value: 0 µg/g, description: Largest eccentricity over its test load, source: p-3}
inputs:
  I:
    description: Indication of the balance
    value: 100 g
    uncertainty:
      - {name: rounding at zero, resolution: = d, source: p-3}
      - {name: rounding under load, resolution: = d, source: p-3}
      - {name: eccentricity, half_width: = e_rel * I / 2, source: p-3}
  m_ref:
    description: Conventional mass of the weights
    certificate: weights-2026.100 g
    drift: true
    uncertainty: {name: air buoyancy, half_width: 0.4 µg/g of reading, source: p-3, description: "Not corrected; limit for the room's range of air density."}
