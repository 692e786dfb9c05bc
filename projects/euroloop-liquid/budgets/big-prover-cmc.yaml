title: Mean of three pairs, as published
description: >-
  The paper's eq. 14. It takes the three pairs as independent, so the whole error of one pair is divided by √3.
  The estimate is the mean of the three errors that the paper prints. The equation only
  reproduces that rule; the next section has the measurement model.
source: paper
model: e = e_obs + (e_1 - e_0) / sqrt(3)
outputs:
  e: {unit: "%", description: "Mean error as published, pairs taken as independent"}
constants:
  e_0: {value: 0.0353402 %, description: "What the printed inputs give for pair 1; subtracted to leave only its uncertainty", source: computed}
  Q: {value: 3840 m^3/h, description: Flow rate of the pass, source: computed}
inputs:
  e_obs:
    description: Mean and scatter of the three errors
    readings: [0.057, 0.054, 0.063]
    unit: "%"
    source: paper
  e_1: {from: big-prover-run.e, description: Model of pair 1}
coverage: {k: 2}
