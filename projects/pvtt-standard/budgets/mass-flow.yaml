title: Mass flow rate
description: >-
  The collected mass over the collection time, at the top of the range, where that time is shortest. The paper gives
  the time and the valves' 100 ms travel; **the uncertainties of the timing are illustrative.**
source: paper
model: q_m = m / (t + delta_t)
outputs:
  q_m: {unit: kg/s, description: Mean mass flow rate through the nozzle}
inputs:
  m: {from: collected-mass.m, description: Collected mass}
  t:
    description: Collection time
    value: 20.206 s
    certificate: counter
  delta_t:
    description: Difference between opening and closing
    value: 0 s
    uncertainty: {name: diverter test, expanded: 6 ms, k: 2, source: illustrative}
coverage: {k: 2}
monte_carlo: {digits: 1}  # a design study: the sizes are assumed, and good to one digit
