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
    Two parallel turbine meter runs. DT-101, TT-102 and PT-102 stand in a bypass off the outlet. The pipe prover, with
    TT-103 and PT-103, takes the flow of one run at a time, and only while proving.
  details:
    Purpose: Delivery measurement of crude oil
    Standard conditions: 15 °C and 101.325 kPa
  conditions: [flow.Q, line-temperature.T, line-pressure.P, reference-density.rho_ref]
  schematic:
    runs:
      Run A: [Turbine meter, tt-101, pt-101]
      Run B: [Turbine meter, tt-201, pt-201]
    bypasses:
      Density loop: [dt-101, tt-102, pt-102]
      Proving loop: [Pipe prover, tt-103, pt-103]
  model_confirmed: {by: the example operator's metering engineer (illustrative), date: 2026-03-01}

totals:
  month:
    title: Net oil delivered
    description: >
      Illustrative daily means for both runs, with a shutdown in the middle of the month. The K-factor and the
      density keep their values throughout. The month is less certain than the flow rate at 65 °C, because on days above
      65 °C the uncertainty of the oil's temperature correction is 0.25 % and not 0.15 %.
    output: net-flow.Q_net
    unit: Sm3
    file: data/illustrative-february.csv
    time: day
    interval: 1 d
    columns:
      flow.n: pulse rate
      line-temperature.T_ind: temperature
      line-pressure.P_ind: pressure
      flow-b.n: pulse rate B
      line-temperature-b.T_ind: temperature B
      line-pressure-b.P_ind: pressure B
      phi_w: water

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
  - {output: flow.Q, rule: norway-2001.oil}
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
  illustrative: Made up for this example; not a measurement

order: [line-temperature, line-pressure, density, reference-density, prover, k-factor, flow, station, net-flow,
        line-temperature-b, line-pressure-b, k-factor-b, flow-b]
