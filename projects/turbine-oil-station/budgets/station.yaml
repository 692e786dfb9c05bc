title: Two runs in parallel
description: >
  The sum of two equal runs, under three assumptions. Errors of a run's own average out in the sum; errors that
  the runs share do not. The last is the station as it would be built.
source: nfogm
model:
  - Q_independent = Q_A + Q_C
  - Q_common = Q_A + Q_B_apart
  - Q_station = Q_A + Q_B
outputs:
  Q_independent: {unit: Sm3/h, description: Two runs with nothing in common}
  Q_common: {unit: Sm3/h, description: Two runs with prover and densitometer in common}
  Q_station: {unit: Sm3/h, description: "Two runs with prover, densitometer and oil in common"}
inputs:
  Q_A: {description: Run A, from: flow.Q}
  Q_B: {description: Run B, from: flow-b.Q}
  Q_B_apart: {description: "Run B, corrections apart", from: flow-b-apart.Q}
  Q_C: {description: Run C, from: flow-c.Q}
coverage: {k: 2}
