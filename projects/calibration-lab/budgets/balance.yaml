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
      - {name: rounding at zero, resolution: = d, source: p-3, description: "One scale interval."}
      - {name: rounding under load, resolution: = d, source: p-3, description: "One scale interval."}
      - {name: eccentricity, half_width: = e_rel * I / 2, source: p-3, description: "Half the largest effect, as loads are centred."}
  m_ref:
    description: Conventional mass of the weights
    certificate: weights-2026.100 g
    drift: true
    uncertainty: {name: air buoyancy, half_width: 0.4 µg/g of reading, source: p-3, description: "Not corrected. Air within 0.12 kg/m³ of 1.2 kg/m³, and weights within 200 kg/m³ of 8000 kg/m³."}
