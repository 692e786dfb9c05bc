title: Coriolis meter FT-101
tag: FT-101
source: meter-a
uncertainty:
  - name: linearity from the proving rate
    description: The yearly check stays within 0.04 % of the error at full rate.
    half_width: 0.05 % of reading
    source: sheets
  - name: temperature since proving
    description: The data sheet's effect for the 5 K by which a cargo may cool.
    expanded: 0.04 % of reading
    k: 2
    source: sheets
