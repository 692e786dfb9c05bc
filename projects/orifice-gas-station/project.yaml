format: 1
title: Orifice gas metering station
date: 2026-03-01
references:
  nfogm: >
    E. O. Dahl, K.-E. Frøysa and P. Lunde, Handbook of Uncertainty Calculations: Fiscal Orifice Gas and Turbine Oil
    Metering Stations, revision 2, NFOGM, NPD and Christian Michelsen Research, 2003, ISBN 82-91341-62-1
  rosemount-3144: Rosemount 3144 temperature transmitter, data sheet (2001), as quoted in the NFOGM handbook
  rosemount-3051p: Rosemount 3051P pressure transmitter, data sheet (2002), as quoted in the NFOGM handbook
  solartron-7812: Solartron 7812 gas density transducer, data sheet and manual, as quoted in the NFOGM handbook
  iso-5167-2: ISO 5167-2:2003, orifice plates, as quoted in the NFOGM handbook
  illustrative: Made up for this example; not a measurement
order: [line-temperature, line-pressure, differential-pressure, density, diameters, expansibility, flow, station,
        line-temperature-b, line-pressure-b, differential-pressure-b, diameters-b, expansibility-b, flow-b,
        density-c, flow-c]
accepted:
  - code: first-order-fails
    subject: density.rho
    reason: >
      The sound-speed correction is quadratic in the cylinder's characteristic length, which is known to 10 % only.
      This shifts the interval by 0.001 kg/m³, under 1 % of its half-width, and leaves its width as it is.
