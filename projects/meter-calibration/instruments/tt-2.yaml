title: Thermometer TT-2
certificate: tt-2-2025
uncertainty:
  - {name: drift, half_width: 0.03 K, source: procedure, description: "The procedure's limit."}
