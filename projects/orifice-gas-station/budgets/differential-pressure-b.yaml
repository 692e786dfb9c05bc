title: Differential pressure of run B
like: differential-pressure
inputs:
  dP_ind: {instrument: pdt-201}
monte_carlo: off            # the model is checked in run A
