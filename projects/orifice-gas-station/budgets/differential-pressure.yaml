title: Differential pressure
description: >
  The pressure drop across the orifice plate (handbook section 5.3). Every component is a share of span or upper
  range limit, so none shrinks with the reading: this sets the lower end of the station's range.
source: nfogm
model:
  - dP = dP_ind
outputs:
  dP: {unit: mbar, description: Differential pressure}
inputs:
  dP_ind: {description: Indicated differential pressure, value: 329.5 mbar, instrument: pdt-101, source: nfogm}
coverage: {k: 2}
