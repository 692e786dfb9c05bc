title: Reference volume at the meter
description: >-
  The paper's Table 3, from which each cell of the CMC matrix is computed. Every term is a relative error, estimated
  at zero. The cell sets the flow rate, the pressure and three uncertainties. The case shown here is the one that most exceeds its
  declared CMC: 100 m³/h at 51 bar. The base volume takes its relative uncertainty from {{ reference-flow }}. The paper's
  scatters come without their numbers of runs, so they are entered as Type B.
source: paper
model:
  - e_V = Q_s / Q_0 - 1
  - e_prover = e_V + e_sensor + c_p * delta_p + c_t * delta_t
  - e_gas = Delta_p_m / p - Delta_t_m / T
  - e = e_prover + e_gas + e_pack + e_leak + e_rep
quantities:
  e_V: Error of the base volume
  e_prover: Error of the swept volume
  e_gas: Error in carrying it to the meter
outputs:
  e: {unit: "%", description: Relative error of the reference volume at the meter}
constants:
  Q: {value: 100 m^3/h, description: Flow rate, source: paper}
  p: {value: 51 bar, description: Absolute pressure, source: paper}
  T: {value: 293.15 K, description: Gas temperature, source: paper}
  c_p: {value: 1.54e-3 %/bar, description: Swelling of the prover with pressure, source: paper}
  c_t: {value: 4.59e-3 %/K, description: Expansion of the prover with temperature, source: paper}
  Q_0: {value: 6.56717 m^3/h, description: Nominal reference flow, source: computed}
  U_leak: {value: 0.003 %, description: Leak at this flow rate, source: paper}
  U_pack: {value: 0.01 %, description: Line pack at this flow rate, source: paper}
  U_rep: {value: 0.03 %, description: Reproducibility found at this point, source: paper}
inputs:
  Q_s: {description: Reference flow, from: reference-flow.Q}
  e_sensor:
    description: Switching point of the sensors
    value: 0 %
    source: paper
    uncertainty:
      - {name: consistency, expanded: 0.0118 %, k: 2, description: "0.1 mm at each sensor."}
      - {name: bouncing, negligible: The paper enters it as zero.}
  delta_p:
    description: Pressure for the prover's swelling
    value: 0 bar
    uncertainty: {name: correction, expanded: 1 bar, k: 2, source: paper, description: "The paper gives no reason."}
  delta_t:
    description: Temperature for the prover's expansion
    value: 0 K
    uncertainty: {name: correction, expanded: 2 K, k: 2, source: paper, description: "The paper gives no reason."}
  Delta_t_m:
    description: Temperature difference, meter − cylinder
    value: 0 K
    certificate: thermometers.difference
    source: paper
    uncertainty:
      - {name: placing, expanded: 0.05 K, k: 2, description: "How well the sensors represent the gas."}
      - {name: scatter between sets, expanded: 0.1 K, k: 2, description: "Found over several sets of data."}
  Delta_p_m:
    description: Pressure difference, meter − cylinder
    value: 0 mbar
    certificate: transmitters.difference
    at: p
    uncertainty:
      - {name: jet effects, negligible: The paper enters them as zero.}
  e_pack:
    description: Gas stored in the dead volume
    value: 0 %
    uncertainty: {name: line pack, expanded: = U_pack, k: 2, source: paper, description: "The paper's, for this cell."}
  e_leak:
    description: Leak past the piston
    value: 0 %
    uncertainty: {name: seal test, expanded: = U_leak, k: 2, source: paper, description: "The paper's, for this cell."}
  e_rep:
    description: Scatter of the rotary meter's results
    value: 0 %
    uncertainty: {name: reproducibility, expanded: = U_rep, k: 2, source: paper, description: "Observed at this point; it includes stick-slip of the piston and unsteady rotors."}
coverage: {k: 2}
