title: Flow rate of run B
description: The same oil flows through both runs, so its two corrections have the same errors as in run A.
like: flow
inputs:
  K: {from: k-factor-b.K}
  T: {from: line-temperature-b.T}
  P: {from: line-pressure-b.P}
sweep: {}
monte_carlo: off            # the model is checked in run A
