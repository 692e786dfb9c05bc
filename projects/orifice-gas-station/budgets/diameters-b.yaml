title: Diameters of run B
like: diameters
inputs:
  T: {from: line-temperature-b.T}
