title: Comparison of gas flow standards, from an unchecked transcription
description: >
  The quantity compared is the relative error of indication of a piston prover. Each loop had a prover of its own,
  with three flow cells. Flows are at 0 °C and 101.325 kPa.
source: final-report
unit: "%"

runs: {file: data/runs.csv, scatter: range}
results: data/reported.csv        # the seven results whose runs cannot be read
stability: data/stability.csv     # the one repeat whose runs cannot be read
points: [cell, {column: flow, unit: mL/min}]

links:
  INRIM: {r: 1, reason: "One standard served both loops, and its errors are mainly systematic."}
  PTB: {r: 1, reason: The same holds for its standard.}
withdrawn:
  - {lab: GUM, reason: Poland's Central Office of Measures recorded actual flows in place of standard flows.}
  - {lab: LEI, reason: The Lithuanian Energy Institute could not follow the protocol and gave no results.}

method: weighted-mean
exclusion: stepwise
# The final report's formulas. Remove this line for Cox's own.
departures: [plus-sign, chi2-from-equivalence, independent-link, bilateral-without-link]
