title: Differential pressure
description: >
  The pressure drop across the orifice plate (handbook section 5.3). Every component is a percentage of span or upper
  range limit (URL), so none shrinks with the reading: this sets the lower end of the station's range.
  **The handbook's Table 5.9 leaves out the effect of static pressure on the span, although its text requires it,** and so
  does this budget. At 0.10 % of reading for each 69 bar it would raise *U* to 0.53 mbar, and that of the flow rate to
  0.551 %. At 150 mbar the loop would have 0.299 %, against the repealed limit of 0.30 %.
source: nfogm
model:
  - dP = dP_ind
outputs:
  dP: {unit: mbar, description: Differential pressure}
inputs:
  dP_ind: {description: Indicated differential pressure, value: 329.5 mbar, instrument: pdt-101, source: nfogm}
coverage: {k: 2}
