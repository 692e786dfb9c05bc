title: Emissions
description: >
  Both streams in normal cubic metres, and their CO₂ from complete combustion. The flare gas is not analysed, so its
  emission factor is the operator's estimate.
model:
  - q_n_fuel = q_fuel * r_T * Z_reference(gas, t_n) / Z_reference(gas, t_s)
  - q_n_flare = q_flare * r_T
  - EF_fuel = co2_per_volume(gas, t_s)
  - q_CO2 = q_fuel * EF_fuel + q_flare * EF_flare
quantities:
  EF_fuel: Emission factor of the fuel gas, per Sm³
outputs:
  q_CO2: {unit: t/h, description: CO₂ from fuel and flare}
  q_n_fuel: {unit: Nm3/h, description: Normal volume flow rate of fuel}
  q_n_flare: {unit: Nm3/h, description: Normal volume flow rate to the flare}
constants:
  t_s: {value: 15 °C, description: Standard temperature, source: norway}
  t_n: {value: 0 °C, description: Normal temperature, source: ets}
  r_T: {value: 0.9479438 Nm3/Sm3, description: "273.15 K over 288.15 K, for an ideal gas", source: ets}
inputs:
  q_fuel: {description: Fuel gas, from: fuel.q_fuel}
  q_flare: {description: Flare gas, from: flare.q_flare}
  gas: {description: Fuel gas composition, composition: fuel-gas}
  EF_flare:
    description: Emission factor of the flare gas
    value: 2.6 kg/Sm3
    uncertainty:
      name: unknown composition
      description: >-
        Not analysed. About 2.25 kg/Sm³ for the leanest yearly mean expected (85, 9 and 6 mol % of methane, ethane and propane), and
        2.95 kg/Sm³ for the richest (60, 21 and 19 mol %). Both gases are illustrative.
      expanded: 0.35 kg/Sm3
      k: 2
      source: sheets
coverage: {probability: 95 %}       # that of emissions trading
