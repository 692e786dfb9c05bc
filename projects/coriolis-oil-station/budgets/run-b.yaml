title: Run B
like: run-a
inputs:
  q: {instrument: ft-201}
  p: {instrument: pt-201}
  MF: {value: 0.9995}
monte_carlo: off            # the model is checked in run A
