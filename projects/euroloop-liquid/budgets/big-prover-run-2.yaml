like: big-prover-run
title: Pair 2
inputs:
  N_m: {value: 33205}
  L: {certificate: big-prover.length-2}
  tau_m: {value: 22.208 s}
  tau_pp: {value: 22.208 s}
