title: Line pressure of run B
like: line-pressure
inputs:
  P_ind: {instrument: pt-201}
monte_carlo: off            # the model is checked in run A
