procedure: gauge
date: 2026-03-12
received: 2026-03-09
calibrated: 2026-03-10
customer: {name: Example Works, address: "2 Sample Quay, 0000 Exampleton"}
item: {description: "Digital pressure gauge, 0 bar to 60 bar", manufacturer: Example Instruments, model: DG-60, serial: A17}
set: {r: 0.01 bar, p_max: 60 bar}
runs: {file: sheet.csv}
