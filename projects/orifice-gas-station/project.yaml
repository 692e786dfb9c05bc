format: 1
title: Orifice gas metering station
date: 2026-03-01
subtitle: Uncertainty budgets and compliance with the Norwegian measurement regulations
issuer: Example Operator
number: EXO-MET-002
revision: A
notice: >
  An example, after the NFOGM Handbook of Uncertainty Calculations (2003). Operator, certificates, declaration and
  operating data are illustrative.

station:
  name: Gas export station (illustrative)
  description: >
    Two parallel orifice runs with flange tappings. DT-101 and TT-102 stand in a bypass off the outlet, and serve both.
    As in the handbook, the effect of static pressure on PDT-101 and PDT-201 is left out; it changes no verdict
    ({{ differential-pressure }}).
  details:
    Purpose: Delivery measurement of natural gas
    Working range: 150 mbar to 550 mbar
    Not judged: Composition, standard volume and energy. A delivery station needs online chromatographs, and the handbook's has none.
  conditions: [flow.q_m, differential-pressure.dP, line-pressure.P, line-temperature.T, density.rho]
  schematic:
    runs:
      Run A: [pt-101, Orifice plate, pdt-101, tt-101]
      Run B: [pt-201, Orifice plate, pdt-201, tt-201]
    bypasses:
      Density loop: [dt-101, tt-102]
  model_confirmed: {by: the example operator's metering engineer (illustrative), date: 2026-03-01}

totals:
  month:
    title: Gas delivered
    description: Illustrative hourly means for both runs, with a shutdown of twelve hours in the middle of the month. The month is the calendar's, in Norwegian time.
    output: station.q_station
    unit: t
    file: data/illustrative-february.csv
    time: hour
    interval: 1 h
    time_zone: Europe/Oslo
    columns:
      differential-pressure.dP_ind: differential pressure
      line-temperature.T_ind: temperature
      line-pressure.P_ind: pressure
      density.rho_u: indicated density
      density.T_d: densitometer temperature
      differential-pressure-b.dP_ind: differential pressure B
      line-temperature-b.T_ind: temperature B
      line-pressure-b.P_ind: pressure B

requirements:
  - {total: month, rule: norway-2023.gas-delivery}
  - {certificate: tt-101-2025, rule: norway-2023.gas-temperature-calibration}
  - {certificate: tt-102-2025, rule: norway-2023.gas-temperature-calibration}
  - {certificate: tt-201-2025, rule: norway-2023.gas-temperature-calibration}
  - {certificate: pt-101-2025, rule: norway-2023.gas-pressure-calibration}
  - {certificate: pt-201-2025, rule: norway-2023.gas-pressure-calibration}
  - {certificate: pdt-101-2025, rule: norway-2023.differential-pressure-calibration}
  - {certificate: pdt-201-2025, rule: norway-2023.differential-pressure-calibration}
  - {certificate: dt-101-2025, rule: norway-2023.gas-density-calibration}
  - output: flow.q_m
    rule: norway-2001.gas
    range: {differential-pressure.dP_ind: {from: 150 mbar, to: 550 mbar}}
  - output: differential-pressure.dP
    rule: norway-2001.differential-pressure
    range: {dP_ind: {from: 150 mbar, to: 550 mbar}}
  - {output: line-pressure.P, rule: norway-2001.pressure}
  - {output: line-temperature.T, rule: norway-2001.temperature}
  - {output: density.rho, rule: norway-2001.gas-density}

references:
  nfogm: >
    E. O. Dahl, K.-E. Frøysa and P. Lunde, Handbook of Uncertainty Calculations: Fiscal Orifice Gas and Turbine Oil
    Metering Stations, revision 2, NFOGM, NPD and Christian Michelsen Research, 2003, ISBN 82-91341-62-1
  rosemount-3144: Rosemount 3144 temperature transmitter, data sheet (2001), as quoted in the NFOGM handbook
  rosemount-3051p: Rosemount 3051P pressure transmitter, data sheet (2002), as quoted in the NFOGM handbook
  solartron-7812: Solartron 7812 gas density transducer, data sheet and manual, as quoted in the NFOGM handbook
  iso-5167-2: ISO 5167-2:2003, orifice plates, as quoted in the NFOGM handbook

order: [line-temperature, line-pressure, differential-pressure, density, diameters, expansibility, flow, station,
        line-temperature-b, line-pressure-b, differential-pressure-b, diameters-b, expansibility-b, flow-b]
