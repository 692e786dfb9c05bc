title: Thermometer TT-1
certificate: tt-1-2025
uncertainty:
  - {name: drift, half_width: 0.03 K, source: procedure, description: "The procedure's limit."}
