"""Published formulas as functions for models: flow, oil, gas, water, air, platinum and decibels."""

from uncdoc.expression.model_functions import ModelFunction
from uncdoc.metering import (
    aga8,
    air,
    analysis,
    iso6976,
    levels,
    nozzles,
    oil_1980,
    oil_2004,
    orifice,
    platinum,
    proving,
    steel,
    water,
    wet_oil,
)

_METERS = (orifice, nozzles, proving, steel)
_FLUIDS = (oil_1980, oil_2004, wet_oil, aga8, iso6976, analysis, water, air)

_MODULES = (*_METERS, *_FLUIDS, platinum, levels)


def _by_name() -> dict[str, ModelFunction]:
    found = {}
    for module in _MODULES:
        for function in module.FUNCTIONS:
            found[function.name] = function
    return found


FUNCTIONS = _by_name()
