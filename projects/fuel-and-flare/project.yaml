format: 1
title: Fuel and flare gas metering
date: 2026-01-20
subtitle: Monthly limits of the Norwegian measurement regulations, and the CO₂ of 2025
issuer: Example Operator
number: EXO-MET-005
revision: A
notice: An example. The station, its operator, data sheets, certificates, declaration and operating data are illustrative.

station:
  name: Fuel and flare gas of a platform (illustrative)
  description: >
    Two separate lines, each drawn with its budget: the fuel gas has a Coriolis meter and a chromatograph ({{ fuel }}), and
    the flare an ultrasonic meter ({{ flare }}). Each stream is stated twice: by the year at 0 °C for emissions trading,
    and by the month at 15 °C for the CO₂ tax.
  details:
    Purpose: CO₂ tax and emissions trading
    Reference conditions: Sm³ at 15 °C and Nm³ at 0 °C, both at 101.325 kPa
    Emissions trading: Activity data only, with no tier claimed for the emission factors
  conditions: [fuel.q_m, flare.q_V, flare.p, flare.T]
  model_confirmed: {by: the example operator's metering engineer (illustrative), date: 2026-01-20}

totals:
  co2:
    title: CO₂ emitted
    description: Daily means. The plant was shut down from 9 to 15 June, and flared as it stopped and started.
    output: emissions.q_CO2
    unit: t
    file: data/illustrative-2025.csv
    time: Day
    interval: 1 d
    period: year
    columns:
      fuel.q_m: {column: FT-101, cutoff: 10 kg/h}
      flare.q_V: {column: FT-201, cutoff: 1 m3/h}
      flare.p: PT-201
      flare.T: TT-201
      fuel-gas.C1: C1
      fuel-gas.C2: C2
      fuel-gas.C3: C3
      fuel-gas.iC4: iC4
      fuel-gas.nC4: nC4
      fuel-gas.N2: N2
      fuel-gas.CO2: CO2
  fuel-year: {like: co2, title: Fuel gas for emissions trading, output: emissions.q_n_fuel, unit: Nm3}
  flare-year: {like: co2, title: Flare gas for emissions trading, output: emissions.q_n_flare, unit: Nm3}
  fuel: {like: co2, title: Fuel gas for the CO₂ tax, output: fuel.q_fuel, unit: Sm3, period: month}
  flare: {like: co2, title: Flare gas for the CO₂ tax, output: flare.q_flare, unit: Sm3, period: month}

requirements:
  - {total: fuel, rule: norway-2023.fuel-gas}
  - {total: flare, rule: norway-2023.flare}
  - {total: fuel-year, rule: eu-ets-2022.fuel-tier-4}
  - {total: flare-year, rule: eu-ets-2022.flare-tier-3}

references:
  iso-6976: ISO 6976:2016, natural gas, calculation of calorific values, density, relative density and Wobbe indices from composition
  sheets: Data sheets and field experience, made up for this example
  norway: FOR-2023-04-21-532, the Norwegian regulation on fiscal measurement in the petroleum activities
  ets: Regulation (EU) 2018/2066 on the monitoring and reporting of emissions, edition of 1 January 2022
  gum: JCGM 100:2008, Guide to the expression of uncertainty in measurement, with its Supplement 1, JCGM 101:2008
  iso-17025: ISO/IEC 17025:2017, general requirements for the competence of testing and calibration laboratories
  ilac-p10: ILAC P10, policy on metrological traceability of measurement results

order: [emissions, fuel, flare]
