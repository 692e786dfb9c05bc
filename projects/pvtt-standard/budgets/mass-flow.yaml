title: Mass flow rate
description: >-
  The collected mass over the collection time. The vessel is always filled to 45 bar, so the flow rate sets that time.
  The case shown is the paper's 20.206 s, near the top of the range, where the time is shortest. The paper gives the time and the
  valves' 100 ms travel; **the uncertainties of the timing are illustrative.**
source: paper
model:
  - t = m_fill / q
  - q_m = m / (t + delta_t_c + delta_t_v)
quantities:
  t: Collection time
outputs:
  q_m: {unit: kg/s, description: Mean mass flow rate through the nozzle}
constants:
  q: {value: 15.8814 kg/s, description: Nominal mass flow rate, source: paper}
  m_fill: {value: 320.9 kg, description: Nominal mass of one filling, source: paper}
inputs:
  m: {from: collected-mass.m, description: Collected mass}
  delta_t_c:
    description: Error of the time counter
    value: 0 s
    certificate: counter
  delta_t_v:
    description: Timing error of the diverter valves
    value: 0 s
    uncertainty: {name: unequal travel, expanded: 6 ms, k: 2, source: illustrative, description: "Assumed: 6 % of the valves' travel time."}
coverage: {k: 2}
monte_carlo: {digits: 1}  # a design study: the sizes are assumed, and good to one digit
