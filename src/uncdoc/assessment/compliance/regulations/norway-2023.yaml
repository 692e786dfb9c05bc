title: Regulations on fiscal measurement in the petroleum activities (måleforskriften)
number: FOR-2023-04-21-532
note: As amended up to 1 January 2025. The English wording is a paraphrase; the Norwegian text governs.
coverage: {probability: 95.45 %}    # § 3 (1) no. 33
rules:
  oil-delivery:
    {title: "Net oil, delivery measurement", clause: "§ 10, table 1", limit: 0.30 %, units: [Sm3, kg], period: [month, delivery],
     applies_to: [oil, delivery]}
  gas-delivery:
    {title: "Gas, delivery measurement", clause: "§ 10, table 1", limit: 1.0 %, units: [Sm3, kg, J], period: month,
     applies_to: [gas, delivery]}
  lng-delivery:
    {title: "LNG, delivery measurement", clause: "§ 10, table 1", limit: 0.5 %, units: [kg, J], period: delivery,
     applies_to: [LNG]}
  # Allocation is over a period of up to a month.
  oil-allocation:
    {title: "Net oil, allocation measurement", clause: "§ 10, table 1", limit: 0.5 %, units: [Sm3, kg], period: [month, day],
     applies_to: [oil, allocation]}
  gas-allocation:
    {title: "Gas, allocation measurement", clause: "§ 10, table 1", limit: 1.5 %, units: [Sm3, kg], period: [month, day],
     applies_to: [gas, allocation]}
  fuel-gas:
    {title: "Fuel gas, CO₂ tax", clause: "§ 10, table 2", limit: 1.5 %, units: Sm3, period: month,
     applies_to: [gas, CO₂ tax]}
  flare:
    {title: "Flared petroleum, CO₂ tax", clause: "§ 10, table 2", limit: 7.5 %, units: Sm3, period: month,
     applies_to: [gas, CO₂ tax]}
  vented-gas:
    {title: "Vented natural gas, CO₂ tax", clause: "§ 10, table 2", limit: 7.5 %, units: Sm3, period: month,
     applies_to: [gas, venting]}
  vented-co2:
    {title: "Vented CO₂, CO₂ tax", clause: "§ 10, table 2", limit: 7.5 %, units: Sm3, period: month,
     applies_to: [gas, venting]}
  prover-volume:
    {title: Base volume of a pipe prover, clause: "§ 39, table 5", limit: 0.04 %, units: m3, rate: false,
     applies_to: [oil]}
  oil-temperature:
    {title: "Oil temperature, in use", clause: "§ 41, table 7", limit: 0.30 °C, kind: error, as_found: true, units: K,
     applies_to: [oil]}
  oil-pressure:
    {title: "Oil pressure, in use", clause: "§ 41, table 7", limit: 50 kPa, kind: error, as_found: true, units: Pa,
     applies_to: [oil]}
  oil-density:
    {title: "Oil density, in use", clause: "§ 41, table 7", limit: 1 kg/m3, kind: error, as_found: true, units: kg/m3,
     applies_to: [oil]}
  gas-temperature:
    {title: "Gas temperature, in use", clause: "§ 47, table 10", limit: 0.3 °C, kind: error, as_found: true, units: K,
     applies_to: [gas]}
  co2-tax-temperature:
    {title: "Gas temperature, in use, CO₂ tax", clause: "§ 47, table 10", limit: 0.5 °C, kind: error, as_found: true, units: K,
     applies_to: [gas, CO₂ tax]}
  # The table changes from the fixed limit to the share just where the two are equal: 0.5 MPa and 10 kPa.
  gas-pressure:
    {title: "Gas pressure, in use", clause: "§ 47, table 10", limit: "1.5 kPa or 0.3 %, whichever is greater", kind: error, as_found: true, units: Pa,
     applies_to: [gas]}
  differential-pressure:
    {title: "Differential pressure, in use", clause: "§ 47, table 10", limit: "30 Pa or 0.3 %, whichever is greater", kind: error, as_found: true, units: Pa,
     applies_to: [gas]}
  gas-density:
    {title: "Gas density, in use", clause: "§ 47, table 10", limit: 0.3 %, kind: error, as_found: true, units: kg/m3,
     applies_to: [gas]}
  molar-mass:
    {title: Molar mass by an online gas chromatograph, clause: "§ 48, table 12", limit: 0.20 %, units: kg/mol,
     applies_to: [gas]}
  calorific-value:
    {title: Calorific value by an online gas chromatograph, clause: "§ 48, table 12", limit: 0.30 %, units: [J/kg, J/Sm3],
     applies_to: [gas]}
  # Where no limit is given, the licensee sets it.
  liquid-fuel:
    {title: "Diesel and other liquid fuel, CO₂ tax", clause: "§ 10, table 2", units: m3, period: month,
     applies_to: [liquid fuel]}
  sample-water:
    {title: "Water in an oil sample", clause: "§ 20, table 3", units: "%", rate: false,
     applies_to: [oil]}
  sample-oil-density:
    {title: "Standard density of an oil sample", clause: "§ 20, table 3", limit: 1.0 kg/m3, units: kg/m3,
     applies_to: [oil]}
  sample-molar-mass:
    {title: "Molar mass of a gas sample", clause: "§ 20, table 3", limit: 0.20 %, units: kg/mol,
     applies_to: [gas]}
  sample-gas-density:
    {title: "Standard density of a gas sample", clause: "§ 20, table 3", limit: 0.3 %, units: kg/m3,
     applies_to: [gas]}
  sample-calorific-value:
    {title: "Calorific value of a gas sample", clause: "§ 20, table 3", limit: 0.3 %, units: [J/kg, J/Sm3],
     applies_to: [gas]}
  # Meters are judged before adjustment, and at five flow rates or more (§§ 67, 69 and 70).
  oil-meter-delivery-error:
    {title: "Oil meter for delivery, error", clause: "§ 38, table 4", limit: 0.20 %, kind: error,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, delivery]}
  oil-meter-delivery-random:
    {title: "Oil meter for delivery, random uncertainty", clause: "§ 38, table 4", limit: 0.027 %, kind: random-uncertainty,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, delivery]}
  oil-meter-delivery-linearity:
    {title: "Oil meter for delivery, linearity", clause: "§ 38, table 4", limit: 0.40 %, kind: linearity,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, delivery]}
  oil-meter-allocation-error:
    {title: "Oil meter for allocation, error", clause: "§ 38, table 4", limit: 0.25 %, kind: error,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, allocation]}
  oil-meter-allocation-random:
    {title: "Oil meter for allocation, random uncertainty", clause: "§ 38, table 4", limit: 0.04 %, kind: random-uncertainty,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, allocation]}
  oil-meter-allocation-linearity:
    {title: "Oil meter for allocation, linearity", clause: "§ 38, table 4", limit: 0.50 %, kind: linearity,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, allocation]}
  prover-repeatability:
    {title: "Repeatability of a pipe prover", clause: "§ 39, table 5", limit: 0.02 %, kind: repeatability, least_points: 3,
     applies_to: [oil]}
  master-meter-error:
    {title: "Master meter, error", clause: "§ 40, table 6", limit: 0.20 %, kind: error,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, master meter]}
  master-meter-random:
    {title: "Master meter, random uncertainty", clause: "§ 40, table 6", limit: 0.027 %, kind: random-uncertainty,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, master meter]}
  master-meter-uncertainty:
    {title: "Master meter, uncertainty of the error", clause: "§ 40, table 6", limit: 0.06 %, kind: certified-uncertainty,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, master meter]}
  master-meter-linearity:
    {title: "Master meter, linearity", clause: "§ 40, table 6", limit: 0.20 %, kind: linearity,
     as_found: true, least_points: 5, least_ratio: 10,
     applies_to: [oil, master meter]}
  master-meter-step:
    {title: "Master meter, step between neighbouring flow rates", clause: "§ 69", limit: 0.05 %, kind: step,
     applies_to: [oil, master meter]}
  oil-temperature-calibration:
    {title: "Oil temperature, at calibration", clause: "§ 41, table 8", limit: 0.20 °C, kind: error, units: K,
     applies_to: [oil]}
  oil-pressure-calibration:
    {title: "Oil pressure, at calibration", clause: "§ 41, table 8", limit: 20 kPa, kind: error, units: Pa,
     applies_to: [oil]}
  oil-density-calibration:
    {title: "Oil density, at calibration", clause: "§ 41, table 8", limit: 0.3 kg/m3, kind: error, units: kg/m3,
     applies_to: [oil]}
  gas-meter-delivery-error:
    {title: "Gas meter for delivery, error", clause: "§ 46, table 9", limit: 1.0 %, limit_below: 2.0 %,
     kind: error, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, delivery]}
  gas-meter-delivery-uncertainty:
    {title: "Gas meter for delivery, uncertainty of the error", clause: "§ 46, table 9", limit: 0.33 %, limit_below: 0.67 %,
     kind: certified-uncertainty, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, delivery]}
  gas-meter-delivery-linearity:
    {title: "Gas meter for delivery, linearity", clause: "§ 46, table 9", limit: 1.0 %, limit_below: 2.0 %,
     kind: linearity, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, delivery]}
  gas-meter-allocation-error:
    {title: "Gas meter for allocation, error", clause: "§ 46, table 9", limit: 1.5 %, limit_below: 3.0 %,
     kind: error, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, allocation]}
  gas-meter-allocation-uncertainty:
    {title: "Gas meter for allocation, uncertainty of the error", clause: "§ 46, table 9", limit: 0.5 %, limit_below: 1.0 %,
     kind: certified-uncertainty, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, allocation]}
  gas-meter-allocation-linearity:
    {title: "Gas meter for allocation, linearity", clause: "§ 46, table 9", limit: 1.0 %, limit_below: 2.0 %,
     kind: linearity, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, allocation]}
  gas-meter-fuel-error:
    {title: "Gas meter for fuel gas, error", clause: "§ 46, table 9", limit: 1.5 %, limit_below: 3.0 %,
     kind: error, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, CO₂ tax]}
  gas-meter-fuel-uncertainty:
    {title: "Gas meter for fuel gas, uncertainty of the error", clause: "§ 46, table 9", limit: 0.5 %, limit_below: 1.0 %,
     kind: certified-uncertainty, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, CO₂ tax]}
  gas-meter-fuel-linearity:
    {title: "Gas meter for fuel gas, linearity", clause: "§ 46, table 9", limit: 1.0 %, limit_below: 2.0 %,
     kind: linearity, as_found: true, least_points: 5, transition_share: 0.2,
     applies_to: [gas, CO₂ tax]}
  gas-temperature-calibration:
    {title: "Gas temperature, at calibration", clause: "§ 47, table 11", limit: 0.2 °C, kind: error, units: K,
     applies_to: [gas]}
  co2-tax-temperature-calibration:
    {title: "Gas temperature, at calibration, CO₂ tax", clause: "§ 47, table 11", limit: 0.3 °C, kind: error, units: K,
     applies_to: [gas, CO₂ tax]}
  gas-pressure-calibration:
    {title: "Gas pressure, at calibration", clause: "§ 47, table 11", limit: "0.5 kPa or 0.1 %, whichever is greater", kind: error, units: Pa,
     applies_to: [gas]}
  differential-pressure-calibration:
    {title: "Differential pressure, at calibration", clause: "§ 47, table 11", limit: "10 Pa or 0.1 %, whichever is greater", kind: error, units: Pa,
     applies_to: [gas]}
  gas-density-calibration:
    {title: "Gas density, at calibration", clause: "§ 47, table 11", limit: 0.2 %, kind: error, units: kg/m3,
     applies_to: [gas]}
contents:
  - {clause: § 15 (1), check: limits, title: Budgets that show the limits of § 10 to be met}
  - {clause: § 15 (2), check: method, title: Evaluation by internationally recognised guidelines}
  - {clause: § 15 (3), check: model, title: Measurement models}
  - {clause: § 15 (3), check: estimates, title: Estimates of the quantities}
  - {clause: § 15 (3), check: uncertainties, title: Their uncertainties}
  - {clause: § 15 (3), check: covariances, title: Covariances}
  - {clause: § 15 (3), check: distributions, title: Probability distributions}
  - {clause: § 15 (3), check: types, title: Type of evaluation}
  - {clause: § 15 (3), check: coverage, title: Coverage factors}
