title: Two runs in parallel
description: >
  Errors of a run's own average out in the sum. Those of the densitometer and of the equation for the discharge
  coefficient are common to both runs, and do not.
source: nfogm
model:
  - q_station = q_A + q_B
outputs:
  q_station: {unit: kg/h, description: Mass flow rate of the station}
inputs:
  q_A: {description: Run A, from: flow.q_m}
  q_B: {description: Run B, from: flow-b.q_m}
coverage: {k: 2}
