title: Gauge block of nominal length 50 mm
source: ea-4-02
model: l_x = l_s + dl_D + dl + dl_C - L * (alpha * dt + d_alpha * t_mean) - dl_V
outputs: {l_x: nm}
constants:
  L: 50 mm
inputs:
  l_s: {value: 50.00002 mm, uncertainty: {expanded: 30 nm, k: 2}}
  dl_D: {value: 0 nm, uncertainty: {half_width: 30 nm, distribution: triangular}}
  dl: {readings: [-100, -95, -80, -95, -100], unit: nm, pooled: {s: 12 nm}}
  dl_C: {value: 0 nm, uncertainty: {half_width: 32 nm}}
  alpha: {value: 11.5e-6 1/K, uncertainty: {half_width: 1e-6 1/K}}
  dt: {value: 0 K, uncertainty: {half_width: 0.05 K}}
  d_alpha: {value: 0 1/K, uncertainty: {half_width: 2e-6 1/K, distribution: triangular}}
  t_mean: {value: 0 K, uncertainty: {half_width: 0.5 K}}
  dl_V: {value: 0 nm, uncertainty: {half_width: 6.7 nm}}
method: second-order
