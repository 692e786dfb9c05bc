format: 1
title: Gas-oil piston prover
subtitle: Uncertainty of a primary standard for high-pressure gas volume
issuer: Example Gas Laboratory (illustrative)
number: EGL-UB-002
revision: A
date: 2026-03-01
colour: "#24513f"
notice: >-
  An example dossier. Its models and figures are from van der Beek and van den Brink's paper, reference [1].
  Neither the authors nor their institute issued it. Whatever the paper does not give is marked illustrative.
order: [reference-flow, meter-error]
references:
  paper: >-
    M. P. van der Beek and R. van den Brink, ‘Gas Oil Piston Prover’, primary reference values for (high-pressure)
    gas-volume, results. Uncertainties are from its Tables 1 and 3, all at k = 2.
  illustrative: Illustrative value, chosen for this example. The paper gives none.
