like: pressure-meter
title: Pressure transmitter at the master meter
certificate: transmitters.master
