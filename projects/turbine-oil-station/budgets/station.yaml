title: Two runs in parallel
description: >
  Errors of a run's own average out in the sum. Those of the prover, the densitometer and the oil's corrections are
  common to both runs, and do not. The meters' linearity errors are taken as independent, as in the handbook. The two
  illustrative curves are much alike, though: as one error, the month would have 0.24 %, which still meets its limit.
source: nfogm
model:
  - Q_station = Q_A + Q_B
outputs:
  Q_station: {unit: Sm3/h, description: Standard volume flow rate of the station}
inputs:
  Q_A: {description: Run A, from: flow.Q}
  Q_B: {description: Run B, from: flow-b.Q}
coverage: {k: 2}
