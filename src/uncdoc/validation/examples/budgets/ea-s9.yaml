title: Hand-held digital multimeter at 100 V
source: ea-4-02
model:
  - E_x = V_ix - V_s + dV_ix - dV_s
  - dominant = dV_ix
outputs:
  E_x: V
  dominant: {unit: V, description: The dominant term alone}
inputs:
  V_ix: 100.1 V
  V_s: {value: 100 V, uncertainty: {expanded: 0.002 V, k: 2}}
  dV_ix: {value: 0 V, uncertainty: {resolution: 0.1 V}}
  dV_s: {value: 0 V, uncertainty: {half_width: 0.011 V}}
coverage: {probability: 95 %, distribution: output}
