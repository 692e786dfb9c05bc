title: Weight of nominal value 10 kg
source: ea-4-02
model: m_x = m_s + dm_D + dm + dm_C + dB
outputs: {m_x: g}
inputs:
  m_s: {value: 10000.005 g, uncertainty: {expanded: 45 mg, k: 2}}
  dm_D: {value: 0 g, uncertainty: {half_width: 15 mg}}
  dm: {readings: [0.01, 0.03, 0.02], unit: g, pooled: {s: 25 mg}}
  dm_C: {value: 0 g, uncertainty: {half_width: 10 mg}}
  dB: {value: 0 g, uncertainty: {half_width: 10 mg}}
