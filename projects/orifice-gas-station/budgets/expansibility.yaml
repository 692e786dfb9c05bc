title: Expansibility factor
description: >
  The gas expands as it passes the plate. The factor is computed from the pressure at the upstream tapping, and the
  uncertainty of its equation outweighs that of all its arguments (handbook section 5.7).
source: iso-5167-2
model:
  - epsilon = epsilon_orifice_p1(beta, dP, P, kappa) * f_epsilon
outputs:
  epsilon: {unit: "1", description: Expansibility factor}
inputs:
  beta: {description: Diameter ratio, from: diameters.beta}
  dP: {description: Differential pressure, from: differential-pressure.dP}
  P: {description: Line pressure, from: line-pressure.P}
  kappa:
    description: Isentropic exponent
    value: 1.18
    source: nfogm
    uncertainty: {name: estimate, expanded: 0.01, k: 2}
  f_epsilon:
    description: Equation for the expansibility
    value: 1
    source: iso-5167-2
    uncertainty:
      name: error of the equation
      description: The standard's figure for its equation, 0.0098 % at the operating point.
      expanded: "= U_epsilon_orifice(dP, P, kappa)"
      k: 2
coverage: {k: 2}
