import numpy as np
import pytest

from uncdoc.expression.units import parse_quantity
from uncdoc.metering import FUNCTIONS


class Called:
    """A model function at arguments written as a user would write them. Numbers and arrays are SI."""

    def __init__(self, name, /, *arguments, **named):
        self.function, self.keywords = FUNCTIONS[name], tuple(named)
        self.arguments = [
            np.asarray(parse_quantity(x).si if isinstance(x, str) else x, float)[()]
            for x in (*arguments, *named.values())
        ]
        self.function.check_arguments(len(self.arguments), self.keywords)

    @property
    def value(self):
        return self.function.value(self.arguments, self.keywords)

    @property
    def breaches(self):
        return list(self.function.breaches(self.arguments, self.keywords))

    def slope(self, name):
        names = [name for name, _ in self.function.signature(self.keywords)]
        return self.function.partial(self.arguments, self.keywords, names.index(name))


@pytest.fixture
def call():
    return Called
