# The gauge of 26-104, called back after the controller was found to have moved.
procedure: gauge
date: 2026-06-11
received: 2026-06-08
calibrated: 2026-06-09
customer: {name: Example Terminal, address: "5 Sample Pier, 0000 Exampleton"}
item: {description: "Digital pressure gauge, 0 bar to 60 bar", manufacturer: Example Instruments, model: DG-60, serial: B42}
set: {r: 0.01 bar, p_max: 60 bar}
runs: {file: sheet.csv}
replaces:
  number: 26-104
  reason: >-
    Our pressure controller was later found to read high, so that certificate understated the error by up to 0.032 bar, and its
    pass at 60 bar is withdrawn. The gauge has been calibrated anew.
accepted:
  - {code: replaces-unclear, reason: "No job of this example is released, so that each can be tried out."}
