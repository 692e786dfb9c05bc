title: K-factor of run B
description: Run B has its own meter and line transmitters. Prover and densitometer are those of run A.
like: k-factor
inputs:
  T_m: {instrument: tt-201}
  P_m: {instrument: pt-201}
monte_carlo: off            # the model is checked in run A
