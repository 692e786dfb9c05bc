title: Line temperature of run B
like: line-temperature
inputs:
  T_ind: {instrument: tt-201}
monte_carlo: off            # the model is checked in run A
