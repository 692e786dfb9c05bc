title: Differential pressure of run B
like: differential-pressure
inputs:
  dP_ind: {instrument: pdt-201}
