title: Flow rate of run B
description: >
  Run B has its own plate and transmitters, and takes its density from run A. The two plates have the same shape
  and Reynolds number, so the equation for the discharge coefficient has the same error in both.
like: flow
inputs:
  d: {from: diameters-b.d}
  D: {from: diameters-b.D}
  beta: {from: diameters-b.beta}
  epsilon: {from: expansibility-b.epsilon}
  dP: {from: differential-pressure-b.dP}
sweep: {}
monte_carlo: off            # the model is checked in run A
