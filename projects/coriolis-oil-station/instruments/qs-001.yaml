title: Sampler and water analysis QS-001
tag: QS-001
source: sheets
uncertainty:
  - name: mixing and sampling
    description: The mixer's bias, the same for every cargo.
    expanded: 0.04 % absolute
    k: 2
  - name: titration
    description: One analysis.
    expanded: 0.02 % absolute
    k: 2
    new_at: sample
    source: analysers
