like: pressure-meter
title: Pressure transmitter at the customer's meter
certificate: transmitters.test-section
