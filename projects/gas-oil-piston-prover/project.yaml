format: 1
title: Gas-oil piston prover
subtitle: Uncertainty of a primary standard for high-pressure gas volume
issuer: Example Gas Laboratory (illustrative)
number: EGL-UB-002
revision: A
author: A. Example, engineer (illustrative)
approver: B. Sample, head of laboratory (illustrative)
date: 2026-03-01
colour: "#24513f"
notice: >-
  An example dossier. Its models and figures are from van der Beek and van den Brink's paper, reference [1].
  Neither the authors nor their institute issued it. Whatever the paper does not give, every certificate included, is
  marked illustrative. Three cells of the CMC at 9 bar rest on a suspected misprint in the paper, and may be up to 0.05 % too small.
order: [reference-flow, reference-volume, meter-error]
references:
  paper: >-
    M. P. van der Beek and R. van den Brink, ‘Gas Oil Piston Prover’, primary reference values for (high-pressure)
    gas-volume, results, VSL. The copy used has no date; it cites work of 2013. Uncertainties are from its Tables 1 and 3, all at k = 2; the declared CMCs from its Table 2.
  illustrative: Illustrative value, chosen for this example. The paper gives none.
  computed: Computed in this dossier, as the reference flow at the piston. The paper prints 6.57 m³/h.
cmc:
  gas-volume:
    quantity: Gas volume
    item: Rotary gas meters
    method: Gas-oil piston prover
    conditions: >-
      Gas at the temperature of the room. Nothing is claimed between 50 m³/h and 100 m³/h, where the paper has no data.
      The three cells at 9 bar and 20 m³/h or less rest on what looks like a misprint
      in the paper, and may be up to 0.05 % too small.
    output: reference-volume.e
    points: {file: data/cmc.csv, axes: [Q, p], inputs: [U_leak, U_pack, U_rep], declared: CMC}
    source: paper
    covers: {output: meter-error.e, quantities: {Q: Q_s}}
    best_device:
      description: The rotary transfer standard whose reproducibility the paper reports for each cell.
accepted:
  - code: cmc-below-budget
    subject: gas-volume
    reason: >-
      The declared matrix is the paper's. Eleven cells fall short because it rounds to the nearest 0.01 %, and two by slightly more than that explains.
      None falls short by more than 0.006 %, unless the line pack at 9 bar is a misprint: three cells then do, by up to 0.05 %.
      It is kept as published; a laboratory would declare the achieved values, rounded up.
  - code: result-below-cmc
    subject: meter-error
    reason: >-
      That budget shows how line pack enters, with an illustrative dead volume, and leaves out the meter's
      reproducibility. It is no calibration result: a certificate would state the CMC.
