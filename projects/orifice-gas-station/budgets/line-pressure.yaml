title: Line pressure
description: >
  The absolute pressure at the upstream tapping (handbook section 5.3). The transmitter measures gauge pressure and
  one standard atmosphere is added, so the weather is an error. It is calibrated from 50 bar to 120 bar absolute, which is its
  span of 70 bar; URL is the upper range limit, the most that its sensor can be set to.
source: nfogm
model:
  - P = P_ind + delta_P_atm
outputs:
  P: {unit: bara, description: Line pressure}
inputs:
  P_ind: {description: Indicated pressure with one atmosphere added, value: 100 bara, instrument: pt-101, source: nfogm}
  delta_P_atm:
    description: Atmospheric pressure less 1013.25 mbar
    value: 0 mbar
    source: nfogm
    uncertainty:
      name: weather
      description: A cautious bound from weather records, taken as 99 %.
      expanded: 90 mbar
      k: 3
      shared: atmospheric pressure
coverage: {k: 2}
