# yaml-language-server: $schema=schemas/project.json
# A line that starts with # is a comment. Indent with spaces; what is indented belongs to the key above it.
format: 1
title: My first uncertainty dossier
date: 2026-01-01          # the document's date; change it when you issue a new revision
issuer: My laboratory
number: UB-001

# Documents that a budget can cite with "source:". The word before the colon is the id.
# Calibration certificates go in a folder certificates/, one file each.
references:
  iso-1: ISO 1, standard reference temperature for dimensional measurement
  example: Illustrative figure. Replace it with your own certificate or data sheet.
