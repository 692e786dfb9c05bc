# Everything here is made up: the laboratory, its standards, its customers and all readings.
format: 1
title: Pressure, DC and mass laboratory
subtitle: Uncertainty budgets, scope and standards
number: ECL-UB-001
date: 2026-06-15
issuer: Example Calibration Laboratory
author: A. Example, calibration engineer
approver: B. Sample, head of laboratory
notice: Illustrative. The laboratory, its staff, its customers, its standards and all readings are made up.
laboratory: {address: "1 Example Road, 0000 Exampleton", country: NO}
references:
  p-1: Procedure P-1, pressure gauges (illustrative)
  p-2: Procedure P-2, multimeters (illustrative)
  p-3: Procedure P-3, balances (illustrative)
  calibrator-data: Data sheet of the calibrator (illustrative)

cmc:
  pressure:
    quantity: Gauge pressure
    item: Pressure gauges
    method: Pressure controller
    output: pressure.E
    range: {p_ref: {from: 0 bar, to: 60 bar}}
    declared: 0.010 bar
    source: p-1
  voltage:
    quantity: DC voltage
    item: Multimeters
    method: Calibrator
    conditions: Only at the certified 0.1 V, 1 V, 10 V and 100 V.
    output: voltage.E
    range: {V_ref: {from: 0.1 V, to: 100 V}}
    form: linear
    best_device:
      description: >-
        The CMC adds a repeatability of 0.5 µV/V. Nothing is claimed between the certified values, since the budget has no term for interpolation.
        The search covers the whole range all the same, and comes closest just above 20 V, where the calibrator changes to its 200 V range.
      uncertainty:
        V_ind:
          - {name: resolution, resolution: = d_rel * range, source: p-2}
          - {name: repeatability, standard: 0.5 µV/V of V_ref, type: A, dof: 9, source: p-2}
    declared: 6 µV + 35 µV/V of V_ref
    source: p-2
  resistance:
    quantity: DC resistance
    item: Multimeters
    method: Decade, four wires
    conditions: Only at the certified 100 Ω, 1000 Ω and 10 000 Ω.
    output: resistance.E
    range: {R_ref: {from: 100 Ω, to: 10000 Ω}}
    form: linear
    best_device:
      description: The CMC adds a repeatability of 1 µΩ/Ω. Nothing is claimed at the decade's other settings, which are not calibrated.
      uncertainty:
        R_ind:
          - {name: resolution, resolution: = d_rel * range, source: p-2}
          - {name: repeatability, standard: 1 µΩ/Ω of R_ref, type: A, dof: 9, source: p-2}
    declared: 0.5 mΩ + 0.027 mΩ/Ω of R_ref
    source: p-2
  mass:
    quantity: Conventional mass
    item: Balances, up to 200 g
    method: Weights, on site
    conditions: Only where the air's density is within 10 % of 1.2 kg/m³.
    output: balance.E
    range: {m_ref: {from: 20 g, to: 200 g}}
    form: linear
    best_device:
      description: It has no eccentricity, and the CMC adds a repeatability of 0.01 mg. The weights' figures grow with the load, and cover every load of procedure P-3.
      uncertainty:
        I:
          - {name: rounding at zero, resolution: = d, source: p-3}
          - {name: rounding under load, resolution: = d, source: p-3}
          - {name: repeatability, standard: 0.01 mg, type: A, dof: 9, source: p-3}
        m_ref:
          - {name: calibration, expanded: 0.017 mg + 0.43 µg/g of reading, k: 2, source: p-3}
          - {name: drift, half_width: 0.003 mg + 0.05 µg/g of reading, source: p-3}
          - {name: air buoyancy, half_width: 0.4 µg/g of reading, source: p-3}
    declared: 60 µg + 0.5 µg/g of m_ref
    source: p-3

accepted:
  - code: standard-moved
    subject: controller-2026
    reason: >-
      The controller's sensor was replaced, and is checked monthly until it has a history. Certificates 26-101 and 26-104 rested on the old sensor.
      Both customers have been told, both gauges were calibrated anew, and 26-106 and 26-105 replace those certificates.
