format: 1
title: PVTt primary gas flow standard
subtitle: Uncertainty and traceability, from vessel to nozzles to master meters
issuer: Example Gas Laboratory (illustrative)
number: EGL-UB-003
revision: A
author: A. Example, engineer (illustrative)
approver: B. Sample, head of laboratory (illustrative)
date: 2026-03-01
colour: "#5a2a3a"
notice: >-
  An example dossier. Its models and figures are from Mascomani and Chandapillai's design study, reference [1].
  Neither the authors nor their institute issued it. Whatever the paper does not give, every certificate included, is
  marked illustrative. The CMC is a design's target, and excludes the device under test, leaks, drift of the sensors and temperature
  gradients. Its margin is under 2 % of the claim. Its support rests on illustrative timing, and on the paper's divisor of 2
  for temperatures that it calls rectangular; with √3 it reaches the 0.1 % and has no margin.
order: [collected-mass, mass-flow, discharge-coefficient, ultrasonic-meter, turbine-meter]
references:
  paper: >-
    R. Mascomani and J. Chandapillai, Design aspects of PVTt primary standard, uncertainty and traceability of
    50 bar calibration and test facility, Fluid Control Research Institute. The copy used has no date. Values and uncertainties are from its Table 4.
  illustrative: Illustrative value, chosen for this example. The paper gives none.
cmc:
  mass-flow:
    quantity: Mass flow rate of air, excluding device, leaks, drift and thermal gradients
    item: Reference flow for critical nozzles
    method: PVTt standard
    conditions: >-
      Collections of about 640 s to 20 s. The claim is the design's target, and the timing terms are illustrative. At 16 kg/s its
      margin is under 2 %: an excluded term of 0.02 % would break it, and rectangular temperatures would leave no margin.
    output: mass-flow.q_m
    range: {q: {from: 0.5 kg/s, to: 16 kg/s}}
    best_device:
      description: >-
        Its contribution is left out, since the paper gives none. The illustrative repeatability of the
        nozzle in this dossier would raise the largest U to 0.1001 %, just above the claim.
    declared: 0.1 %
    source: paper
