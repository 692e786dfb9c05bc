title: Error of a multimeter, resistance
nominal: true
model: E = R_ind - R_ref
outputs: {E: {unit: Ω, kind: error}}
constants:
  range: {value: 1000 Ω, description: Range of the multimeter, source: p-2}
  d_rel: {value: 1 µΩ/Ω, description: One digit over the range, source: p-2}
inputs:
  R_ind:
    description: Indication of the multimeter
    value: 1000 Ω
    uncertainty: {name: resolution, resolution: = d_rel * range, description: One digit of the range in use., source: p-2}
  R_ref:
    description: Resistance of the decade
    value: 1000 Ω
    certificate: decade-2026
    uncertainty:
      - {name: drift, half_width: 15 µΩ/Ω of reading, source: p-2, description: "1.5 times the largest yearly change seen."}
      - {name: temperature, half_width: 10 µΩ/Ω of reading, source: p-2, description: "5 µΩ/Ω per kelvin, over the room's ±2 K."}
