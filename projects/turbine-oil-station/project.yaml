format: 1
title: Turbine oil metering station
date: 2026-03-01
subtitle: Uncertainty budgets and compliance with the Norwegian measurement regulations
issuer: Example Operator
number: EXO-MET-001
revision: A
notice: >
  An example, after the NFOGM Handbook of Uncertainty Calculations (2003). Operator, certificates, declaration and
  operating data are illustrative.

station:
  name: Crude oil export station (illustrative)
  description: >
    Two turbine meter runs, each proved every fourth day. The weak spots are the oil's thermal expansion and the meters'
    linearity. A whole month above 65 °C, through one run alone, would miss the limit of 0.30 %.
  details:
    Purpose: Delivery measurement of crude oil
    Standard conditions: 15 °C and 101.325 kPa
  conditions: [flow.Q, line-temperature.T, line-pressure.P, reference-density.rho_ref]
  schematic:
    runs:
      Run A: [Turbine meter, tt-101, pt-101]
      Run B: [Turbine meter, tt-201, pt-201]
    branches:
      Proving, one run at a time: [Pipe prover, tt-103, pt-103]
    bypasses:
      Density loop: [dt-101, tt-102, pt-102]
  model_confirmed: {by: the example operator's metering engineer (illustrative), date: 2026-03-01}

totals:
  month:
    title: Net oil delivered
    description: >
      Illustrative daily means for both runs, with a shutdown in the middle of the month. Each meter was proved every fourth day
      from 1 February (§ 83 (2) b), and each day has the pulses of its last proving. The density and the conditions of
      proving keep the handbook's values. The month is less certain than the flow rate at 65 °C, because on days above
      65 °C the uncertainty of the oil's temperature correction is 0.25 % and not 0.15 %.
    output: net-flow.Q_net
    unit: Sm3
    file: data/illustrative-february.csv
    time: day
    interval: 1 d
    events: {proving: {every: 4 d}}
    columns:
      flow.n: meter of run A
      line-temperature.T_ind: TT-101
      line-pressure.P_ind: PT-101
      flow-b.n: meter of run B
      line-temperature-b.T_ind: TT-201
      line-pressure-b.P_ind: PT-201
      phi_w: daily sample
      k-factor.N: proving of run A
      k-factor-b.N: proving of run B

requirements:
  - {total: month, rule: norway-2023.oil-delivery}
  - {certificate: prover-2025.volume, rule: norway-2023.prover-volume}
  - {certificate: prover-2025.calibration runs, rule: norway-2023.prover-repeatability}
  - {certificate: meter-a-2025, rule: norway-2023.oil-meter-delivery-error}
  - {certificate: meter-b-2025, rule: norway-2023.oil-meter-delivery-error}
  - {certificate: meter-a-2025, rule: norway-2023.oil-meter-delivery-random}
  - {certificate: meter-b-2025, rule: norway-2023.oil-meter-delivery-random}
  - {certificate: meter-a-2025, rule: norway-2023.oil-meter-delivery-linearity}
  - {certificate: meter-b-2025, rule: norway-2023.oil-meter-delivery-linearity}
  - {certificate: tt-101-2025, rule: norway-2023.oil-temperature-calibration}
  - {certificate: tt-102-2025, rule: norway-2023.oil-temperature-calibration}
  - {certificate: tt-103-2025, rule: norway-2023.oil-temperature-calibration}
  - {certificate: tt-201-2025, rule: norway-2023.oil-temperature-calibration}
  - {certificate: pt-101-2025, rule: norway-2023.oil-pressure-calibration}
  - {certificate: pt-102-2025, rule: norway-2023.oil-pressure-calibration}
  - {certificate: pt-103-2025, rule: norway-2023.oil-pressure-calibration}
  - {certificate: pt-201-2025, rule: norway-2023.oil-pressure-calibration}
  - {certificate: dt-101-2025, rule: norway-2023.oil-density-calibration}
  - output: flow.Q
    rule: norway-2001.oil
    title: Oil, sales and allocation, 120 m³/h to 1200 m³/h
    range: {n: {from: 104 1/s, to: 1047 1/s}}
  - {output: line-temperature.T, rule: norway-2001.temperature}
  - {output: line-pressure.P, rule: norway-2001.pressure}
  - {output: density.rho, rule: norway-2001.oil-density}

references:
  nfogm: >
    E. O. Dahl, K.-E. Frøysa and P. Lunde, Handbook of Uncertainty Calculations: Fiscal Orifice Gas and Turbine Oil
    Metering Stations, revision 2, NFOGM, NPD and Christian Michelsen Research, 2003, ISBN 82-91341-62-1
  rosemount-3144: Rosemount 3144 temperature transmitter, data sheet (2001), as quoted in the NFOGM handbook
  rosemount-3051p: Rosemount 3051P pressure transmitter, data sheet (2002), as quoted in the NFOGM handbook
  solartron-7835: Solartron 7835 liquid density transducer, data sheet and manual, as quoted in the NFOGM handbook
  api-11-1: API MPMS chapter 11.1 (1980), volume correction factors, as quoted in the NFOGM handbook
  api-11-2-1: API MPMS chapter 11.2.1M, compressibility factors for hydrocarbons, as quoted in the NFOGM handbook
  norway: FOR-2023-04-21-532, the Norwegian regulation on fiscal measurement in the petroleum activities
  repealed: FOR-2001-11-01-1234, the Norwegian regulation on measurement of petroleum for fiscal purposes (repealed)
  gum: JCGM 100:2008, Guide to the expression of uncertainty in measurement, with its Supplement 1, JCGM 101:2008
  iso-17025: ISO/IEC 17025:2017, general requirements for the competence of testing and calibration laboratories
  ilac-p10: ILAC P10, policy on metrological traceability of measurement results

order: [line-temperature, line-pressure, density, reference-density, prover, k-factor, flow, station, net-flow,
        line-temperature-b, line-pressure-b, k-factor-b, flow-b]
