title: DC voltage calibrator
certificate: calibrator-2026
ranges:
  - range: 2 V
    uncertainty: {name: stability, half_width: 15 µV/V of reading + 2 µV/V of range, source: calibrator-data, description: "the calibrator's own, with its maker's limit for a year"}
  - range: 20 V
    uncertainty: {name: stability, half_width: 12 µV/V of reading + 1 µV/V of range, source: calibrator-data, description: "the calibrator's own, with its maker's limit for a year"}
  - range: 200 V
    uncertainty: {name: stability, half_width: 18 µV/V of reading + 1 µV/V of range, source: calibrator-data, description: "the calibrator's own, with its maker's limit for a year"}
