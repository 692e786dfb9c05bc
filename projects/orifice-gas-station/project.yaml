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
    Two orifice runs with flange tappings, and one densitometer upstream of both plates. As in the handbook, the effect of
    static pressure on PDT-101 and PDT-201 is left out. It would add 0.002 % to a run's *U* and change no verdict
    ({{ differential-pressure }}).
  deviations:
    § 44 (2): The station lacks the two chromatographs, so mass is stated, but not standard volume or energy.
  details:
    Purpose: Delivery measurement of natural gas
    Working range: 150 mbar to 550 mbar
  conditions: [flow.q_m, differential-pressure.dP, line-pressure.P, line-temperature.T, density.rho]
  schematic:
    inlet: [Density loop]
    runs:
      Run A: [pt-101, Orifice plate, pdt-101, tt-101]
      Run B: [pt-201, Orifice plate, pdt-201, tt-201]
    across: [pdt-101, pdt-201]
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
      differential-pressure.dP_ind: PDT-101
      line-temperature.T_ind: TT-101
      line-pressure.P_ind: PT-101
      density.rho_u: DT-101
      density.T_d: TT-102
      differential-pressure-b.dP_ind: PDT-201
      line-temperature-b.T_ind: TT-201
      line-pressure-b.P_ind: PT-201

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
  iso-5167-2: ISO 5167-2:2003, orifice plates, as quoted in the NFOGM handbook and in published software
  norway: FOR-2023-04-21-532, the Norwegian regulation on fiscal measurement in the petroleum activities
  repealed: FOR-2001-11-01-1234, the Norwegian regulation on measurement of petroleum for fiscal purposes (repealed)
  gum: JCGM 100:2008, Guide to the expression of uncertainty in measurement, with its Supplement 1, JCGM 101:2008
  iso-17025: ISO/IEC 17025:2017, general requirements for the competence of testing and calibration laboratories
  ilac-p10: ILAC P10, policy on metrological traceability of measurement results

order: [line-temperature, line-pressure, differential-pressure, density, diameters, expansibility, flow, station,
        line-temperature-b, line-pressure-b, differential-pressure-b, diameters-b, expansibility-b, flow-b]
