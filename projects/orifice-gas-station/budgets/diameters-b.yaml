title: Diameters of run B
like: diameters
inputs:
  T: {from: line-temperature-b.T}
monte_carlo: off            # the model is checked in run A
