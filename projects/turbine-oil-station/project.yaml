format: 1
title: Turbine oil metering station
date: 2026-03-01
references:
  nfogm: >
    E. O. Dahl, K.-E. Frøysa and P. Lunde, Handbook of Uncertainty Calculations: Fiscal Orifice Gas and Turbine Oil
    Metering Stations, revision 2, NFOGM, NPD and Christian Michelsen Research, 2003, ISBN 82-91341-62-1
  rosemount-3144: Rosemount 3144 temperature transmitter, data sheet (2001), as quoted in the NFOGM handbook
  rosemount-3051p: Rosemount 3051P pressure transmitter, data sheet (2002), as quoted in the NFOGM handbook
  solartron-7835: Solartron 7835 liquid density transducer, data sheet and manual, as quoted in the NFOGM handbook
  api-11-1: API MPMS chapter 11.1 (1980), volume correction factors, as quoted in the NFOGM handbook
  api-11-2-1: API MPMS chapter 11.2.1M, compressibility factors for hydrocarbons, as quoted in the NFOGM handbook
  illustrative: Made up for this example; not a measurement
order: [line-temperature, line-pressure, density, reference-density, prover, k-factor, flow, net-flow, station,
        line-temperature-b, line-pressure-b, k-factor-b, flow-b, flow-b-apart,
        density-c, reference-density-c, prover-c, k-factor-c, flow-c]
