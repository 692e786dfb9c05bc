title: Pressure transmitter at the proved meter
certificate: transmitters.meter
source: paper
uncertainty:
  - {name: repeatability, expanded: 0.020 bar, k: 2}
  - {name: drift, expanded: 0.020 bar, k: 2}
