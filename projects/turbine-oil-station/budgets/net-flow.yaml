title: Net oil flow rate
description: >
  The regulation in force limits the uncertainty of net oil, which is the metered volume less its sediment and
  water. The handbook stops at the gross volume, so the water content here is illustrative.
model:
  - Q_net = Q * (1 - phi_w)
outputs:
  Q_net: {unit: Sm3/h, description: Net oil flow rate of the station}
inputs:
  Q: {description: Standard volume flow rate of both runs, from: station.Q_station}
  phi_w:
    description: Sediment and water, by volume
    value: 0.20 %
    source: water-analysis
    uncertainty:
      name: sampling and analysis
      description: Illustrative, from a test with injected water.
      expanded: 0.05 % absolute
      k: 2
coverage: {k: 2}
