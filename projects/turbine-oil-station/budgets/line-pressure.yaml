title: Line pressure
description: >
  The gauge pressure in the meter run (handbook section 3.3). The corrections for the oil take gauge pressure, so
  the weather does not enter. The transmitter is calibrated from 0.6 bar to 20.6 bar gauge, which is its span of 20 bar; URL
  is the upper range limit, the most that its sensor can be set to.
source: nfogm
model:
  - P = P_ind
outputs:
  P: {unit: barg, description: Line pressure}
inputs:
  P_ind: {description: Indicated pressure, value: 18 barg, instrument: pt-101, source: nfogm}
coverage: {k: 2}
