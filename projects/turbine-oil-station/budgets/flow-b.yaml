title: Flow rate of run B
description: The same oil flows through both runs, so its two corrections have the same errors as in run A.
like: flow
inputs:
  K: {description: K-factor, from: k-factor-b.K}
  T: {description: Line temperature, value: 65 °C, instrument: tt-201, source: nfogm}
  P: {description: Line pressure, value: 18 barg, instrument: pt-201, source: nfogm}
sweep: {}
monte_carlo: off            # the model is checked in run A
