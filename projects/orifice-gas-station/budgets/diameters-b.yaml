title: Diameters of run B
like: diameters
inputs:
  D_0: {value: 444.48 mm}
  d_0: {value: 266.176 mm}
  T: {from: line-temperature-b.T}
monte_carlo: off            # the model is checked in run A
