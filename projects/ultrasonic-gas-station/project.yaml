format: 1
title: Ultrasonic gas metering station
date: 2026-03-02
subtitle: Uncertainty budgets and compliance with the Norwegian measurement regulations
issuer: Example Operator
number: EXO-MET-003
revision: A
notice: An example. The station, its operator, data sheets, certificates, declaration and operating data are illustrative.

station:
  name: Gas export station (illustrative)
  description: Three ultrasonic runs, each for 250 m³/h to 2500 m³/h.
  details:
    Purpose: Delivery measurement of natural gas
    Reference conditions: 15 °C and 101.325 kPa, combustion at 25 °C
  conditions: [run-a.q, run-a.p, run-a.T]
  schematic:
    runs:
      Run A: [ft-101, pt-101, tt-101]
      Run B: [ft-201, pt-201, tt-201]
      Run C: [ft-301, pt-301, tt-301]
    outlet: [at-001, at-002]
  model_confirmed: {by: the example operator's metering engineer (illustrative), date: 2026-03-02}

totals:
  mass:
    title: Mass delivered
    description: Daily means. Runs A and B were open, but run C took the place of run B from 16 to 19 February.
    output: station.q_m
    unit: t
    file: data/illustrative-february.csv
    time: Day
    interval: 1 d
    bad: -9999
    columns:
      run-a.q: {column: FT-101, cutoff: 5 m3/h}
      run-a.p: PT-101
      run-a.T: TT-101
      run-b.q: {column: FT-201, cutoff: 5 m3/h}
      run-b.p: PT-201
      run-b.T: TT-201
      run-c.q: {column: FT-301, cutoff: 5 m3/h}
      run-c.p: PT-301
      run-c.T: TT-301
      gas.C1: C1
      gas.C2: C2
      gas.C3: C3
      gas.iC4: iC4
      gas.nC4: nC4
      gas.N2: N2
      gas.CO2: CO2
  volume: {like: mass, title: Standard volume delivered, output: station.q_0, unit: Sm3}
  energy: {like: mass, title: Energy delivered, output: station.q_E, unit: TJ}

requirements:
  - {total: mass, rule: norway-2023.gas-delivery}
  - {total: volume, rule: norway-2023.gas-delivery}
  - {total: energy, rule: norway-2023.gas-delivery}
  - {certificate: meter-a, rule: norway-2023.gas-meter-delivery-error, transition: 250 m3/h}
  - {certificate: meter-b, rule: norway-2023.gas-meter-delivery-error, transition: 250 m3/h}
  - {certificate: meter-c, rule: norway-2023.gas-meter-delivery-error, transition: 250 m3/h}
  - {certificate: meter-a, rule: norway-2023.gas-meter-delivery-uncertainty, transition: 250 m3/h}
  - {certificate: meter-b, rule: norway-2023.gas-meter-delivery-uncertainty, transition: 250 m3/h}
  - {certificate: meter-c, rule: norway-2023.gas-meter-delivery-uncertainty, transition: 250 m3/h}
  - {certificate: meter-a, rule: norway-2023.gas-meter-delivery-linearity, transition: 250 m3/h}
  - {certificate: meter-b, rule: norway-2023.gas-meter-delivery-linearity, transition: 250 m3/h}
  - {certificate: meter-c, rule: norway-2023.gas-meter-delivery-linearity, transition: 250 m3/h}

references:
  iso-6976: ISO 6976:2016, natural gas, calculation of calorific values, density, relative density and Wobbe indices from composition
  aga8: AGA Report No. 8, part 1, thermodynamic properties of natural gas and related gases, the DETAIL equation of state
  sheets: Data sheets and field experience, made up for this example
  norway: FOR-2023-04-21-532, the Norwegian regulation on fiscal measurement in the petroleum activities
  gum: JCGM 100:2008, Guide to the expression of uncertainty in measurement, with its Supplement 1, JCGM 101:2008
  iso-17025: ISO/IEC 17025:2017, general requirements for the competence of testing and calibration laboratories
  ilac-p10: ILAC P10, policy on metrological traceability of measurement results

order: [station, run-a, run-b, run-c]
