title: Line temperature
description: >
  The temperature of the oil in the meter run, read from one transmitter (handbook section 3.2). The transmitters' data
  sheets are at 99 %, which the handbook takes as *k* = 3. Drift is taken
  to grow in proportion to time. For every transmitter,
  $Delta_T_air$ is how far the air around it may be from that at calibration, and the interval is the time between calibrations.
source: nfogm
model:
  - T = T_ind
outputs:
  T: {unit: °C, description: Line temperature}
inputs:
  T_ind: {description: Indicated temperature, value: 65 °C, instrument: tt-101, source: nfogm}
coverage: {k: 2}
