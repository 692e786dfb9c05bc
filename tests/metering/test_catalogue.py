import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from uncdoc.expression.calculus import evaluate
from uncdoc.expression.functions import BUILTINS
from uncdoc.expression.tree import Call, Name, names
from uncdoc.metering import FUNCTIONS

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_every_name_in_a_formula_is_defined_before_it_is_used(function):
    known = {parameter.name for parameter in (*function.parameters, *function.named)}
    for name, step in function.steps.items():
        assert set(names(step)) <= known
        assert name not in known
        known.add(name)
    for valid in function.ranges:
        for text in filter(None, (valid.expression, valid.low, valid.high)):
            assert set(names(function.parse(text))) <= known
    assert function.name not in BUILTINS


def test_the_manual_gives_every_function_with_its_arguments():
    manual = "".join((DOCS / page).read_text(encoding="utf-8") for page in ("metering.md", "gas.md"))
    calls = [f"`{f.name}({', '.join(p.name for p in f.parameters)}" for f in FUNCTIONS.values()]
    assert [call for call in calls if call not in manual] == []


def test_pyaga8_is_not_loaded_until_it_is_needed():
    code = "import sys, uncdoc.metering; sys.exit('pyaga8' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


FORMULAS = [name for name, function in FUNCTIONS.items() if function.equations and not function.routine]


@pytest.mark.parametrize("name", FORMULAS)
def test_a_function_written_out_for_a_loop_gives_the_same_value(name):
    function = FUNCTIONS[name].with_own_inputs
    rng = np.random.default_rng(1)
    # Named as the function's own steps are, which must not capture them.
    names = [*function.steps, *(f"x{n}" for n in range(99))][: len(function.parameters)]
    given = {
        name: unit.to_si(10 ** rng.uniform(-1, 3, 200))
        for name, (_, unit) in zip(names, function.signature(()), strict=True)
    }
    written = evaluate(function.written_out([Name(name) for name in names], ()), given)
    np.testing.assert_array_equal(written, evaluate(Call(function, tuple(map(Name, names)), ()), given))
    assert np.isfinite(written).any()
