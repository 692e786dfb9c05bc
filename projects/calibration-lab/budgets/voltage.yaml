title: Error of a multimeter, DC voltage
description: >-
  The calibrator is stable for a year to ±(15 µV/V of the voltage + 4 µV) on its 2 V range, ±(12 µV/V + 20 µV) on its 20 V range and
  ±(18 µV/V + 200 µV) on its 200 V range.
nominal: true
model: E = V_ind - V_ref
outputs: {E: {unit: mV, kind: error}}
constants:
  range: {value: 1 V, description: Range of the multimeter, source: p-2}
  d_rel: {value: 1 µV/V, description: One digit over the range, source: p-2}
inputs:
  V_ind:
    description: Indication of the multimeter
    value: 1 V
    uncertainty: {name: resolution, resolution: = d_rel * range, description: One digit of the range in use., source: p-2}
  V_ref:
    description: Voltage of the calibrator
    value: 1 V
    instrument: calibrator
    range: auto
    uncertainty: {name: thermal voltages, half_width: 2 µV, source: p-2, description: "2 µV/K, terminals within 1 K."}
