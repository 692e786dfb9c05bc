"""ISO 5167, API MPMS 11.1 and AGA8 as functions for models."""

from uncdoc.expression.model_functions import ModelFunction
from uncdoc.metering import aga8, oil_1980, oil_2004, orifice, steel

FUNCTIONS: dict[str, ModelFunction] = {
    function.name: function
    for module in (orifice, oil_1980, oil_2004, steel, aga8)
    for function in module.FUNCTIONS
}
