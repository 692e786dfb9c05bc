number: EFL-2025-0871
issuer: Example Flow Laboratory
route: in-house
item: Pipe prover, 5 m³
description: By water draw into the test measure. The volume is that at 20 °C and 4 bar gauge.
illustrative: true
calibrated: 2025-10-14
issued: 2025-10-17
valid_until: 2026-10-14
traceable_to: [test-measure-2024, reference-thermometer-2025]
file: data/prover-2025.txt
results:
  volume: {value: 5.00062 m^3, expanded: 0.025 %, k: 2}
