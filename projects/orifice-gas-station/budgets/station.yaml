title: Two runs in parallel
description: >
  The sum of two equal runs, under two assumptions. Errors of a run's own average out in the sum; errors that the
  runs share do not. The second is the station as it would be built.
source: nfogm
model:
  - q_independent = q_A + q_C
  - q_station = q_A + q_B
outputs:
  q_independent: {unit: kg/h, description: Two independent runs}
  q_station: {unit: kg/h, description: Two runs with densitometer and discharge equation in common}
inputs:
  q_A: {description: Run A, from: flow.q_m}
  q_B: {description: Run B, from: flow-b.q_m}
  q_C: {description: Run C, from: flow-c.q_m}
coverage: {k: 2}
