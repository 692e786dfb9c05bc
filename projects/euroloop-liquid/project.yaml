format: 1
title: Liquid hydrocarbon flow facility
subtitle: Uncertainty of volume calibrations by piston prover and master meter
issuer: Example Flow Laboratory (illustrative)
number: EFL-UB-001
revision: A
author: A. Example, engineer (illustrative)
approver: B. Sample, head of laboratory (illustrative)
date: 2026-03-01
notice: >-
  An example dossier. Its model and figures are from van der Grinten and van der Stap's paper on the EuroLoop
  facility, reference [1]. Neither the authors nor the facility issued it. Whatever the paper does not give,
  every certificate included, is marked illustrative.
order: [big-prover-run, big-prover-run-2, big-prover-run-3, big-prover-cmc, big-prover-cmc-shared, master-meter]
references:
  paper: >-
    J. van der Grinten and B. van der Stap, Calibration Models and Uncertainty Analysis of the Euroloop Liquid
    Hydrocarbon Flow Facility, NMi EuroLoop and Flowways. The copy used has no date; it cites work of 2016. Uncertainties are from its Table 1, all at k = 2; the accredited CMCs from its Tables 2 and 3.
  illustrative: Illustrative value, chosen for this example. The paper gives none.
  computed: Computed for this dossier from the inputs that the paper prints. The paper does not give it.
cmc:
  volume-big-prover:
    quantity: Liquid volume
    item: Volume flow meters
    method: Big piston prover
    declared: 0.020 %
    source: paper
    conditions: Shown at the paper's one operating point only, about 27 °C and a gauge pressure of 8 bar. The paper states no range.
    range: {Q: 3840 m^3/h}
    output: big-prover-cmc-shared.e
    covers: {output: big-prover-cmc.e}
    best_device:
      description: A very good meter repeats to 0.001 %, which the budget already holds. The wider interval of Monte Carlo, below, is also inside the declared CMC.
  volume-master-16:
    quantity: Liquid volume
    item: Volume flow meters
    method: 16-inch master meter
    declared: 0.060 %
    source: paper
    conditions: The paper states no range.
  volume-small-prover:
    quantity: Liquid volume
    item: Volume flow meters
    method: Small piston prover
    declared: 0.020 %
    source: paper
    conditions: The paper states no range.
  volume-master-10-6:
    quantity: Liquid volume
    item: Volume flow meters
    method: 10- and 6-inch master meters
    declared: 0.060 %
    source: paper
    conditions: The paper states no range.
  mass-big-prover:
    quantity: Liquid mass
    item: Mass flow meters
    method: Big piston prover
    declared: 0.040 %
    source: paper
    conditions: The paper states no range.
  mass-master-16:
    quantity: Liquid mass
    item: Mass flow meters
    method: 16-inch master meter
    declared: 0.070 %
    source: paper
    conditions: The paper states no range.
  mass-small-prover:
    quantity: Liquid mass
    item: Mass flow meters
    method: Small piston prover
    declared: 0.040 %
    source: paper
    conditions: The paper states no range.
  mass-master-10-6:
    quantity: Liquid mass
    item: Mass flow meters
    method: 10- and 6-inch master meters
    declared: 0.070 %
    source: paper
    conditions: The paper states no range.
accepted:
  - code: coverage-low
    subject: big-prover-cmc
    reason: >-
      k = 2 is kept in this budget to reproduce the paper. The difference comes from the scatter of three readings, whose t-distribution has long
      tails. The same readings enter the mean with common sources, on which the CMC rests. There Monte Carlo gives 0.015 % where
      propagation gives 0.012 %, and both are inside the accredited 0.020 %.
  - code: result-below-cmc
    subject: big-prover-cmc
    reason: >-
      The figure is the paper's case for a lower CMC, and is reproduced for comparison only. It treats common errors as independent.
      A certificate would state the accredited 0.020 %.
