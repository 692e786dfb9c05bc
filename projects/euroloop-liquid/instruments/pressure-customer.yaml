like: pressure-meter
title: Pressure transmitter in the test section
