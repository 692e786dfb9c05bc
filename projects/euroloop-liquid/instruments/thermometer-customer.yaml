like: thermometer-meter
title: Thermometer at the customer's meter
certificate: thermometers.test-section
