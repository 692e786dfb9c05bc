like: pressure-meter
title: Pressure transmitter at the prover
certificate: transmitters.prover
