like: thermometer-meter
title: Thermometer at the master meter
certificate: thermometers.master
