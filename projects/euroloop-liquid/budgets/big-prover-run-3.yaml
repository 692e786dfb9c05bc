like: big-prover-run
title: Pair 3
inputs:
  N_m: {value: 33204}
  L: {certificate: big-prover.length-3}
  tau_m: {value: 22.208 s}
  tau_pp: {value: 22.208 s}
