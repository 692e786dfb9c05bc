like: thermometer-meter
title: Thermometer in the test section
certificate: thermometers.test-section
