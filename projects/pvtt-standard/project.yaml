format: 1
title: PVTt primary gas flow standard
subtitle: Uncertainty of collected mass, mass flow and a nozzle's discharge coefficient
issuer: Example Gas Laboratory (illustrative)
number: EGL-UB-003
revision: A
date: 2026-03-01
colour: "#5a2a3a"
notice: >-
  An example dossier. Its models and figures are from Mascomani and Chandapillai's design study, reference [1].
  Neither the authors nor their institute issued it. Whatever the paper does not give is marked illustrative.
order: [collected-mass, mass-flow, discharge-coefficient]
references:
  paper: >-
    R. Mascomani and J. Chandapillai, Design aspects of PVTt primary standard, uncertainty and traceability of
    50 bar calibration and test facility. Values and uncertainties are from its Table 4.
  illustrative: Illustrative value, chosen for this example. The paper gives none.
