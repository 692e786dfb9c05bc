procedure: multimeter
language: de
date: 2026-03-19
received: 2026-03-16
calibrated: 2026-03-17
customer: {name: Beispielwerk, address: "Musterweg 3, 00000 Beispielstadt"}
item: {description: "Digitalmultimeter, 5½ Stellen", manufacturer: Beispiel-Messtechnik, model: DM-55, serial: C0815}
set: {d_rel: 10 µV/V}  # and 10 µΩ/Ω
author: A. Example, Kalibrieringenieur
approver: B. Sample, Laborleitung
notice: Beispiel. Labor, Personen, Auftraggeber, Normale und alle Messwerte sind erfunden.
method: Direkte Messung an einem Kalibrator und in Vierleiterschaltung an einer Widerstandsdekade, nach Verfahren P-2. Die Abweichung E ist die mittlere Anzeige minus den Wert des Normals.
conditions: {Umgebungstemperatur: 22 °C bis 24 °C, Relative Luftfeuchte: 40 % bis 50 %}
conformity: {specification: "Datenblatt DM-55 von Beispiel-Messtechnik, Ausgabe 2025, Grenzen für ein Jahr"}
translations:
  Voltage of the calibrator: Spannung des Kalibrators
  Resistance of the decade: Widerstand der Dekade
  Indication of the multimeter: Anzeige des Multimeters
  DC voltage calibrator: Gleichspannungskalibrator
  Resistance decade: Widerstandsdekade
parts:
  dcv: {title: Gleichspannung, runs: {file: dcv.csv}}
  ohms: {title: Widerstand, runs: {file: ohms.csv}}
