procedure: balance
language: nb
date: 2026-04-09
calibrated: 2026-04-08
place: Hos kunden, veierom 2
customer: {name: Eksempelfabrikken, address: "Prøveveien 4, 0000 Eksempelby"}
item: {description: "Analysevekt, Max 220 g, d = 0,1 mg", manufacturer: Eksempelvekter, model: AV-220, serial: D2207}
set: {d: 0.1 mg, e_rel: 2 µg/g}  # 0.2 mg off centre, at 100 g
author: A. Example, kalibreringsingeniør
approver: B. Sample, laboratorieleder
notice: Eksempel. Laboratoriet, personene, kunden, normalene og alle avlesninger er oppdiktet.
method: Belastning med lodd midt på veieskålen, fem ganger ved hver last, etter prosedyre P-3. Feilen E er middelvisningen I minus loddenes konvensjonelle masse. Vekten ble ikke justert før kalibreringen. Usikkerheten omfatter vektens avrunding, repeterbarhet og eksentrisitet.
conditions:
  Romtemperatur: 21,2 °C til 21,6 °C
  Lufttrykk: 1008 hPa
  Relativ luftfuktighet: 42 %
  Repeterbarhet: Standardavvik 0,05 mg til 0,08 mg, av fem veiinger ved hver last
  Eksentrisitet: Største avvik 0,2 mg, ved 100 g
translations:
  Conventional mass of the weights: Loddenes konvensjonelle masse
  Indication of the balance: Vektens visning
  Set of weights, 20 g to 200 g: Loddsett, 20 g til 200 g
runs: {file: sheet.csv}
