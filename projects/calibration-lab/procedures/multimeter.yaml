needs: [d_rel]
conformity: {specification: The maker's data sheet, rule: guard-band, tur: true}
prefixes: false
parts:
  dcv:
    title: DC voltage
    output: voltage.E
    against: V_ref
    show: [V_ind]
    runs: {columns: {V_ref: Applied, V_ind: Shown}, range: Range}
    points:
      - {value: 100 mV, range: 100 mV}
      - {value: 1 V, range: 1 V}
      - {value: 1 V, range: 10 V}
      - {value: 10 V, range: 10 V}
      - {value: 100 V, range: 100 V}
    repeats: 3
    conformity:
      limits:
        - {range: 100 mV, digit: 1 µV, max_error: 0.02 % of reading + 20 digits}
        - {range: 1 V, max_error: 0.02 % of reading + 0.005 % of range}
        - {range: 10 V, max_error: 0.02 % of reading + 0.005 % of range}
        - {range: 100 V, max_error: 0.02 % of reading + 0.005 % of range}
  ohms:
    title: Resistance
    output: resistance.E
    against: R_ref
    show: [R_ind]
    runs: {columns: {R_ref: Applied, R_ind: Shown}, range: Range}
    points:
      - {value: 100 Ω, range: 100 Ω}
      - {value: 1 kΩ, range: 1 kΩ}
      - {value: 10 kΩ, range: 10 kΩ}
    repeats: 3
    conformity: {limits: 0.04 % of reading + 0.005 % of range}
method: Direct measurement of a calibrator and of a resistance decade with four wires, by procedure P-2.
