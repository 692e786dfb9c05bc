title: Resistance from rounded means and stated correlations
source: gum
model: R = V / I * cos(phi)
outputs: {R: ohm}
inputs:
  V: {value: 4.999 V, uncertainty: {standard: 0.0032 V}}
  I: {value: 19.661 mA, uncertainty: {standard: 0.0095 mA}}
  phi: {value: 1.04446 rad, uncertainty: {standard: 0.00075 rad}}
correlations:
  - {between: [V, I], r: -0.36}
  - {between: [V, phi], r: 0.86}
  - {between: [I, phi], r: -0.65}
