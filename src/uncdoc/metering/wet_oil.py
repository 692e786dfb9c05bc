"""Water in oil: its fraction by volume and by mass, the dry oil's density, and that of brine."""

from uncdoc.expression.model_functions import ModelFunction, OwnInput, Parameter, Range

_SOURCE = "The balances of mass and volume, for liquids that do not mix"
_SHARQAWY = (
    "Sharqawy, Lienhard and Zubair, Desalination and Water Treatment 16 (2010) 354–380, "
    "as quoted in published software"
)
_SAME_STATE = "All its arguments are at one temperature and pressure."

_PHI = Parameter("phi", "1", "Volume fraction of water")
_WATER = Parameter("rho_w", "kg/m^3", "Density of the water")
_MIXTURE = Parameter("rho", "kg/m^3", "Density of the wet oil")
_FRACTION = Range("phi", "0", "1")

FUNCTIONS = (
    ModelFunction(
        name="water_by_mass",
        title="Mass fraction of water in wet oil",
        source=_SOURCE,
        parameters=(_PHI, _WATER, _MIXTURE),
        equations=("w = phi * rho_w / rho",),
        ranges=(_FRACTION,),
        note=_SAME_STATE,
    ),
    ModelFunction(
        name="water_by_volume",
        title="Volume fraction of water in wet oil",
        source=_SOURCE,
        parameters=(Parameter("w", "1", "Mass fraction of water"), _WATER, _MIXTURE),
        equations=("phi = w * rho / rho_w",),
        ranges=(Range("w", "0", "1"),),
        note=_SAME_STATE,
    ),
    ModelFunction(
        name="water_from_density",
        title="Volume fraction of water in wet oil, from its density",
        source=_SOURCE,
        parameters=(_MIXTURE, Parameter("rho_o", "kg/m^3", "Density of the dry oil"), _WATER),
        equations=("phi = (rho - rho_o) / (rho_w - rho_o)",),
        ranges=(_FRACTION,),
        note=_SAME_STATE,
    ),
    ModelFunction(
        name="water_at_base",
        title="Volume fraction of water in wet oil at base conditions",
        source=_SOURCE,
        parameters=(
            _PHI,
            Parameter("C_o", "1", "Volume correction of the oil to base conditions"),
            Parameter("C_w", "1", "Volume correction of the water to base conditions"),
        ),
        equations=("phi_0 = phi * C_w / (phi * C_w + (1 - phi) * C_o)",),
        ranges=(_FRACTION,),
    ),
    ModelFunction(
        name="rho_dry_oil",
        title="Density of oil without its water",
        source=_SOURCE,
        parameters=(_PHI, _WATER, _MIXTURE),
        unit="kg/m^3",
        equations=("rho_o = (rho - phi * rho_w) / (1 - phi)",),
        ranges=(_FRACTION,),
        note=_SAME_STATE,
    ),
    ModelFunction(
        name="rho_brine",
        title="Density of sea water and like brines, near atmospheric pressure",
        source=_SHARQAWY,
        parameters=(Parameter("t", "°C", "Temperature"), Parameter("S", "1", "Mass fraction of salt")),
        unit="kg/m^3",
        equations=(
            "rho_0 = 999.9 + 2.034e-2 * t - 6.162e-3 * t^2 + 2.261e-5 * t^3 - 4.657e-8 * t^4",
            "b = 802.0 - 2.001 * t + 1.677e-2 * t^2 - 3.060e-5 * t^3 - 1.613e-5 * S * t^2",
            "rho = (rho_0 + b * S) * (1 + e_brine)",
        ),
        own_inputs=(
            OwnInput(
                name="e_brine",
                description="Relative error of the formula for the density of brine",
                unit="1",
                value=0.0,
                standard=1e-3 / 3**0.5,
                basis="Within 0.1 %, by a convention that no standard prescribes",
                is_rectangular=True,
            ),
        ),
        ranges=(Range("t", "0", "120", "°C"), Range("S", "0", "0.12")),
        note="Produced water has other salts than the sea, so a measured density is better.",
    ),
)
