title: Line temperature of run B
like: line-temperature
inputs:
  T_ind: {instrument: tt-201}
