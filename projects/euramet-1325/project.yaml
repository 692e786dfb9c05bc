format: 1
title: Gas flow from 5 mL/min to 30 L/min
subtitle: EURAMET project 1325 (EURAMET.M.FF-S10), recomputed
number: EX-CR-004 (illustrative)
date: 2026-03-01
author: A. Example (illustrative)
approver: B. Sample (illustrative)
notice: >
  An example of uncdoc. The measurements are those of the participants in EURAMET project 1325, piloted by VTT MIKES.
  They were transcribed by a language model from the text of the final report, and not checked against its pages.
  This document is not issued or endorsed by EURAMET or by any participant; cite the final report instead.
  One difference from that report is unexplained: the uncertainty of the reference value of loop 1 at 20 mL/min.
references:
  final-report: >
    R. Högström, EURAMET project 1325 (EURAMET.M.FF-S10): Comparison for gas flow range 5 ml/min to 30 l/min,
    final report to the EURAMET TC-F, VTT MIKES
  cox: M. G. Cox, The evaluation of key comparison data, Metrologia 39 (2002) 589
