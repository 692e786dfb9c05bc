title: Expansibility factor of run B
like: expansibility
inputs:
  beta: {from: diameters-b.beta}
  dP: {from: differential-pressure-b.dP}
  P: {from: line-pressure-b.P}
monte_carlo: off            # the model is checked in run A
