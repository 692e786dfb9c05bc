format: 1
title: Liquid hydrocarbon flow facility
subtitle: Uncertainty of volume calibrations by piston prover and master meter
issuer: Example Flow Laboratory (illustrative)
number: EFL-UB-001
revision: A
date: 2026-03-01
notice: >-
  An example dossier. Its model and figures are from van der Grinten and van der Stap's paper on the EuroLoop
  facility, reference [1]. Neither the authors nor the facility issued it. Whatever the paper does not give is
  marked illustrative.
order: [big-prover-run, big-prover-run-2, big-prover-run-3, big-prover-cmc, big-prover-cmc-shared, master-meter]
references:
  paper: >-
    J. van der Grinten and B. van der Stap, Calibration Models and Uncertainty Analysis of the Euroloop Liquid
    Hydrocarbon Flow Facility. Uncertainties are from its Table 1, all at k = 2.
  illustrative: Illustrative value, chosen for this example. The paper gives none.
accepted:
  - code: first-order-fails
    subject: big-prover-cmc
    reason: &few >-
      The model is linear. The difference comes from the scatter of three readings, whose t-distribution has long
      tails. k = 2 is kept to match the paper, and the Monte Carlo interval is still inside the accredited CMC.
  - {code: first-order-fails, subject: big-prover-cmc-shared, reason: *few}
  - {code: first-order-fails, subject: master-meter, reason: *few}
