title: Vernier calliper
source: ea-4-02
model: E_x = l_ix - l_s + L * alpha * dt + dl_ix + dl_M
outputs: {E_x: mm}
constants:
  L: 150 mm
  alpha: 11.5e-6 1/K
inputs:
  l_ix: 150.1 mm
  l_s: {value: 150 mm, uncertainty: {half_width: 0.8 µm}}
  dt: {value: 0 K, uncertainty: {half_width: 2 K}}
  dl_ix: {value: 0 mm, uncertainty: {half_width: 25 µm}}
  dl_M: {value: 0 mm, uncertainty: {half_width: 50 µm}}
coverage: {probability: 95 %, distribution: output}
