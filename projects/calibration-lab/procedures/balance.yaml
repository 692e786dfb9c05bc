needs: [d, e_rel]
output: balance.E
against: m_ref
show: [I]
runs: {columns: {I: Indication}, standards: {m_ref: Weights}}
points:
  - {value: 20 g, standards: 20 g}
  - {value: 50 g, standards: 50 g}
  - {value: 100 g, standards: 100 g}
  - {value: 150 g, standards: 100 g + 50 g}
  - {value: 200 g, standards: 200 g}
repeats: 5
method: Loading with weights in the centre of the pan, five times at each load, by procedure P-3.
