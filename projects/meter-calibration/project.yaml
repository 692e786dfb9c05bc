# Everything in this project is made up: the laboratory, the customer, the certificates and the runs.
format: 1
title: Turbine meter for liquids, DN 150
date: 2026-03-12
issuer: Example Flow Laboratory
number: EFL-2026-0142
author: A. Example, calibration engineer
approver: B. Sample, head of laboratory
notice: >-
  Illustrative. This is not a real certificate: the laboratory, its staff, the customer, the meter, the standards and all
  readings are made up, to show what uncdoc issues.
references:
  procedure: Example Flow Laboratory, procedure P-12, calibration of liquid meters against the pipe prover (illustrative)
  order: Order 4711 of Example Terminal, error of indication within ±0.20 % below 100 m³/h and ±0.15 % from there on (illustrative)
  prover-data: Data sheet of the pipe prover (illustrative)

cmc:
  volume:
    quantity: Volume of liquid
    item: Meters with a pulse output
    method: Pipe prover, flying start and stop
    conditions: Water at 15 °C to 25 °C, and at a gauge pressure of 2 bar to 6 bar
    output: meter-error.e
    range:
      Q: {from: 30 m^3/h, to: 600 m^3/h}
    best_device:
      description: Its mean of five runs has a repeatability of 0.002 %.
      uncertainty:
        N:
          - {name: interpolation, half_width: 0.5, source: procedure}
          - {name: repeatability, standard: 0.002 % of value, type: A, dof: 4, source: procedure}
    declared: 0.030 %
    source: procedure

calibration:
  output: meter-error.e
  against: Q
  runs:
    file: data/runs.csv
    columns: {Q: Flow rate, N: Pulses, K: K-factor, t_p: Prover temperature, t_m: Meter temperature}
    point: Point
    stage: Adjustment
    exclude: Left out
  language: en         # or nb, or de
  annex: true          # false leaves the three pages that a customer needs
  attachments: false   # true hands the customer every input file, so that the PDF can be verified by itself
  laboratory:
    address: 1 Example Road, 0000 Exampleton, Norway
    country: NO
  customer:
    name: Example Terminal
    address: 2 Sample Quay, 0000 Exampleton, Norway
  item:
    description: Turbine meter with pulse output, and its flow computer
    manufacturer: Example Meters
    model: TM-150
    serial: "0012345"
    condition: Clean and undamaged, with its flow straightener
  received: 2026-03-05
  calibrated: [2026-03-09, 2026-03-10]
  method: >-
    The volume that the meter indicates is compared with that of a pipe prover in series with it, by flying start
    and stop with pulse interpolation (procedure P-12). The meter was mounted horizontally, behind its own flow
    straightener.
  conditions:
    Liquid: Water
    Gauge pressure in the line: 3.9 bar to 4.1 bar
    Ambient temperature: 20 °C to 22 °C
  adjustment: K-factor in the flow computer changed from 6250.0 to 6258.0 pulses/m³
  conformity:
    specification: order
    rule: four-state
    limits:
      - {max_error: 0.20 %, to: 100 m^3/h}
      - {max_error: 0.15 %, from: 100 m^3/h}
