like: thermometer-meter
title: Thermometer at the prover
certificate: thermometers.prover
