title: Published worked examples
date: 2026-12-18
notice: >-
  The inputs are those of the publications, read second-hand in public test suites.
  uncdoc selftest compares the results with the published ones.
references:
  gum: JCGM 100:2008, Evaluation of measurement data – Guide to the expression of uncertainty in measurement
  jcgm-101: JCGM 101:2008, Supplement 1 to the GUM – Propagation of distributions using a Monte Carlo method
  ea-4-02: EA-4/02 M:2022, Evaluation of the uncertainty of measurement in calibration
