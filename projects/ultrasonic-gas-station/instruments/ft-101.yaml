title: Ultrasonic meter FT-101
tag: FT-101
source: sheets
certificate: meter-a
uncertainty:
  name: installation and drift
  description: The pipework differs from the laboratory's, and the meter is calibrated every five years.
  expanded: 0.2 % of reading
  k: 2
