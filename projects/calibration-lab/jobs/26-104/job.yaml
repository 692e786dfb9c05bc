procedure: gauge
date: 2026-04-23
received: 2026-04-20
calibrated: 2026-04-21
customer: {name: Example Terminal, address: "5 Sample Pier, 0000 Exampleton"}
item: {description: "Digital pressure gauge, 0 bar to 60 bar", manufacturer: Example Instruments, model: DG-60, serial: B42}
set: {r: 0.01 bar, p_max: 60 bar}
runs: {file: sheet.csv}
