title: Collected mass
description: >-
  The gain in mass of the vessel (V) and of the pipework between the nozzle and the valves, the inventory (I), from
  before the collection (1) to after it (2). Each density is the real-gas law's. The inputs are those of the
  paper's Table 4, and two of its choices are open to objection. **It starts the inventory at 5100 kPa, the pressure upstream
  of the nozzle, which could not then be choked.** A real collection starts far lower, and has another inventory term. **It calls
  the temperatures rectangular, but divides by 2.** With √3, *U* would be 0.3062 kg. The paper lists its limits, and derives none.
source: paper
schematic:
  runs:
    "": [Critical nozzle, Inventory volume, Diverter valves, Collection vessel]
model:
  - Delta_rho_V = M / R * (P_V2 / (Z_V2 * T_V2) - P_V1 / (Z_V1 * T_V1))
  - Delta_rho_I = M / R * (P_I2 / (Z_I2 * T_I2) - P_I1 / (Z_I1 * T_I1))
  - m = V_V * Delta_rho_V + V_I * Delta_rho_I
quantities:
  Delta_rho_V: Rise of density in the vessel
  Delta_rho_I: Rise of density in the inventory
outputs:
  m: {unit: kg, description: Mass of air that passed the nozzle}
inputs:
  V_V:
    description: Volume of the vessel
    certificate: vessel.vessel
  V_I:
    description: Inventory volume
    certificate: vessel.inventory
  M:
    description: Molar mass of dry air
    value: 28.9647 kg/kmol
    uncertainty: {name: composition, half_width: 0.0014772 kg/kmol, shared: molar mass, source: paper, description: "The paper's, for dry air."}
  R:
    description: Molar gas constant
    value: 8314.4 J/(kmol K)
    uncertainty: {name: literature, half_width: 0.014134 J/(kmol K), shared: gas constant, source: paper, description: "The paper's, from 1988."}
  P_V1:
    description: Initial absolute pressure in the vessel
    value: 1 kPa
    certificate: transmitters.vacuum
  T_V1:
    description: Initial temperature in the vessel
    value: 303.15 K
    uncertainty: {name: thermometer, expanded: 0.10 K, k: 2, source: thermometers}
  Z_V1:
    description: Initial compressibility factor in the vessel
    value: 1
    uncertainty: {name: equation of state, half_width: 0.0001, source: paper, description: "0.01 % of the value."}
  P_V2:
    description: Final absolute pressure in the vessel
    value: 4500 kPa
    certificate: transmitters.vessel
  T_V2:
    description: Final temperature in the vessel
    value: 303.15 K
    certificate: thermometers.vessel
  Z_V2:
    description: Final compressibility factor in the vessel
    value: 0.99
    uncertainty: {name: equation of state, half_width: 0.000495, source: paper, description: "0.05 % of the value, which comes from an equation for air."}
  P_I1:
    description: Initial absolute pressure in the inventory
    value: 5100 kPa
    uncertainty: {name: transmitter, expanded: 1.6 kPa, k: 2, source: transmitters}
  T_I1:
    description: Initial temperature in the inventory
    value: 303.15 K
    uncertainty: {name: thermometer, expanded: 0.10 K, k: 2, source: thermometers}
  Z_I1:
    description: Initial compressibility factor in the inventory
    value: 0.99
    uncertainty: {name: equation of state, half_width: 0.000495, source: paper, description: "As in the full vessel."}
  P_I2:
    description: Final absolute pressure in the inventory
    value: 4500 kPa
    uncertainty: {name: transmitter, expanded: 1.6 kPa, k: 2, source: transmitters}
  T_I2:
    description: Final temperature in the inventory
    value: 303.15 K
    uncertainty: {name: thermometer, expanded: 0.10 K, k: 2, source: thermometers}
  Z_I2:
    description: Final compressibility factor in the inventory
    value: 0.99
    uncertainty: {name: equation of state, half_width: 0.000495, source: paper, description: "As in the full vessel."}
coverage: {k: 2}
monte_carlo: {digits: 1}  # a design study: the sizes are assumed, and good to one digit
