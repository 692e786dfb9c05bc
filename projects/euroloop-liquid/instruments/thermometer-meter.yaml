title: Thermometer at the proved meter
certificate: thermometers.meter
source: paper
uncertainty:
  - {name: repeatability, expanded: 0.050 K, k: 2, description: "As in the paper; no test is cited."}
  - {name: drift, expanded: 0.050 K, k: 2, description: "As in the paper; no record is cited."}
