title: Mean of three pairs, with common sources
description: >-
  The three pairs see one piston stroke, in one cylinder, read by the same thermometers and transmitters. Here
  only pulse counts, lengths, times and the meter's scatter are independent. Every other error is common, the
  thermometers' repeatability included, and does not average down.
model: e = e_obs + (e_1 + e_2 + e_3) / 3 - e_0
outputs:
  e: {unit: "%", description: "Mean error of the meter, with common sources"}
constants:
  e_0: {value: 0.03554048 %, description: "What the printed inputs give for the mean; subtracted to leave only its uncertainty", source: computed}
  Q: {value: 3840 m^3/h, description: Flow rate of the pass, source: computed}
inputs:
  e_obs:
    description: Mean and scatter of the three errors
    readings: [0.057, 0.054, 0.063]
    unit: "%"
    source: paper
  e_1: {from: big-prover-run.e, description: Model of pair 1}
  e_2: {from: big-prover-run-2.e, description: Model of pair 2}
  e_3: {from: big-prover-run-3.e, description: Model of pair 3}
coverage: {k: 2}
