like: pressure-meter
title: Pressure transmitter in the test section
certificate: transmitters.test-section
