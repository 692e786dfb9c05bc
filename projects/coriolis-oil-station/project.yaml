format: 1
title: Coriolis oil metering station
date: 2026-03-02
subtitle: Uncertainty budgets and compliance with the Norwegian measurement regulations
issuer: Example Operator
number: EXO-MET-004
revision: A
notice: An example. The station, its operator, data sheets, certificates, declaration and operating data are illustrative.

station:
  name: Crude oil loading station (illustrative)
  description: Two Coriolis runs, proved for each cargo, with a flow-proportional sampler.
  details:
    Purpose: Delivery measurement
    Standard conditions: 15 °C and 101.325 kPa
  conditions: [station.Q_net, run-a.q, run-a.p, station.rho, station.phi]
  schematic:
    inlet: [Mixer, qs-001]
    runs:
      Run A: [ft-101, pt-101]
      Run B: [ft-201, pt-201]
    branches:
      Proving, one run at a time: [fx-001]
  model_confirmed: {by: the example operator's metering engineer (illustrative), date: 2026-03-02}

totals:
  volume:
    title: Net oil loaded
    description: Hourly means while loading, with each cargo's meter factors, proving pressures and analysis. The last cargo went through run A alone.
    output: station.Q_net
    unit: Sm3
    file: data/illustrative-cargoes.csv
    time: Hour
    interval: 1 h
    delivery: Cargo
    events: {proving: {column: Cargo}, sample: {column: Cargo}}
    columns:
      run-a.q: {column: FT-101, cutoff: 2 t/h}
      run-a.p: PT-101
      run-a.MF: MF A
      run-a.p_p: Proving A
      run-b.q: {column: FT-201, cutoff: 2 t/h}
      run-b.p: PT-201
      run-b.MF: MF B
      run-b.p_p: Proving B
      station.rho: Density
      station.phi: Water
  mass: {like: volume, title: Net mass loaded, output: station.q_net, unit: t}

requirements:
  - {total: volume, rule: norway-2023.oil-delivery}
  - {total: mass, rule: norway-2023.oil-delivery}
  - {certificate: prover.volume, rule: norway-2023.prover-volume}
  - {certificate: prover.calibration runs, rule: norway-2023.prover-repeatability}
  - {certificate: meter-a, rule: norway-2023.oil-meter-delivery-error}
  - {certificate: meter-b, rule: norway-2023.oil-meter-delivery-error}
  - {certificate: meter-a, rule: norway-2023.oil-meter-delivery-random}
  - {certificate: meter-b, rule: norway-2023.oil-meter-delivery-random}
  - {certificate: meter-a, rule: norway-2023.oil-meter-delivery-linearity}
  - {certificate: meter-b, rule: norway-2023.oil-meter-delivery-linearity}
  - {certificate: densitometer, rule: norway-2023.oil-density-calibration}

references:
  sheets: Data sheets and field experience, made up for this example
  norway: FOR-2023-04-21-532, the Norwegian regulation on fiscal measurement in the petroleum activities
  gum: JCGM 100:2008, Guide to the expression of uncertainty in measurement, with its Supplement 1, JCGM 101:2008
  iso-17025: ISO/IEC 17025:2017, general requirements for the competence of testing and calibration laboratories
  ilac-p10: ILAC P10, policy on metrological traceability of measurement results

order: [station, run-a, run-b]
