"""A composition as a budget of its own, from which every other budget takes the same fractions.

So a gas goes through chains, operating points, trials and the workbook as any earlier result does.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from uncdoc.errors import Invalid, Problems, listed, located, nearest, quoted
from uncdoc.expression.gases import fraction_name
from uncdoc.expression.model_functions import Mixture
from uncdoc.expression.units import parse_unit
from uncdoc.metering.aga8 import COMPONENTS
from uncdoc.metering.analysis import GIVEN_SUM, RAW_SUM
from uncdoc.metering.substances import find_substance, substances
from uncdoc.project.analyses import MOLAR_MASS, TOTAL, fraction_of, read_components
from uncdoc.project.folder import Folder
from uncdoc.project.spec.budget import BudgetSpec, CorrelationSpec, MonteCarloSpec, OutputSpec
from uncdoc.project.spec.composition import CompositionSpec
from uncdoc.project.spec.input import InputSpec


@dataclass(frozen=True)
class Composition:
    """One file of compositions/, and the budget that evaluates it."""

    name: str
    spec: CompositionSpec
    mixture: Mixture
    budget: BudgetSpec

    @property
    def id(self) -> str:
        """The id of its budget."""
        return budget_id(self.name)


@dataclass(frozen=True)
class Gas:
    """An input that is a composition."""

    name: str
    spec: InputSpec
    composition: Composition

    @property
    def fractions(self) -> dict[str, str]:
        """The inputs that stand for it, each with its component."""
        return {fraction_name(self.name, key): key for key in self.composition.mixture.components}


def budget_id(composition: str) -> str:
    """The id of the budget that evaluates a composition."""
    return f"composition-{composition}"


def read_compositions(
    specs: Mapping[str, CompositionSpec],
    budgets: Mapping[str, BudgetSpec],
    folder: Folder,
    broken: set[str],
    problems: Problems,
) -> dict[str, Composition]:
    """The compositions, by the ids of their budgets. Those that cannot be read are added to `broken`."""
    found = {}
    for name, spec in specs.items():
        with problems.at(spec.where):
            if budget_id(name) in budgets:
                raise Invalid(
                    f"A budget has this composition's id, '{budget_id(name)}'.", "Rename one of them."
                )
            components = read_components(spec, folder)
            mixture = Mixture(tuple(components), tuple(_stand_ins(spec, components)))
            found[budget_id(name)] = Composition(name, spec, mixture, _as_budget(name, spec, components))
        if budget_id(name) not in found:
            broken.add(f"compositions/{name}")
    return found


def _as_budget(name: str, spec: CompositionSpec, components: Mapping[str, InputSpec]) -> BudgetSpec:
    """The budget whose inputs are the components, and whose results are their fractions."""
    total = RAW_SUM if spec.normalise else GIVEN_SUM
    divided = f" / {TOTAL}" if spec.normalise else ""
    model = [f"{TOTAL} = {total.name}({' + '.join(components)})"]
    model += [f"{fraction_of(key)} = mole_fraction({key}){divided}" for key in components]
    if spec.uncertainty:
        terms = [f"{substances()[key].molar_mass!r} * {fraction_of(key)}" for key in components]
        model.append(f"{MOLAR_MASS} = {' + '.join(terms)}")
    outputs = {
        fraction_of(key): OutputSpec.implied(
            entry.where, unit=parse_unit("mol%"), description=entry.description
        )
        for key, entry in components.items()
    }
    stated = [entry.changed(between=tuple(_ends(entry, components))) for entry in spec.correlations]
    return BudgetSpec.implied(
        spec.at("normalise"),
        title=spec.title or f"Composition {name}",
        description=spec.description,
        source=spec.source,
        date=spec.date,
        model=tuple(model),
        outputs=outputs,
        inputs=dict(components),
        correlations=(*stated, *_from_matrix(spec, list(components))),
        monte_carlo=MonteCarloSpec.implied(spec.where, enabled=False),  # its users' trials go through it
    )


def _member(text: str, components: Mapping[str, InputSpec]) -> str:
    """The symbol of a component that the composition must have."""
    symbol = find_substance(text).symbol
    if symbol not in components:
        raise Invalid(f"The composition has no {quoted(text)}.", f"Its components are {listed(components)}.")
    return symbol


def _ends(stated: CorrelationSpec, components: Mapping[str, InputSpec]) -> Iterator[str]:
    """What a correlation is between, with each component by its symbol."""
    for end in stated.between:
        key, dot, term = end.partition(".")
        with located(stated.where):
            symbol = _member(key, components)
        yield symbol + dot + term


def _stand_ins(spec: CompositionSpec, components: Mapping[str, InputSpec]) -> Iterator[tuple[str, str]]:
    """Each component under 'counted_as', with the one that stands for it."""
    for key, other in spec.counted_as.items():
        with located(spec.at("counted_as", key)):
            lacking = _member(key, components)
            stand_in = find_substance(other).symbol
            if lacking in COMPONENTS or stand_in not in COMPONENTS:
                raise Invalid(
                    "'counted_as' goes from a component that the equations of state lack to one that they have.",
                    f"They have {listed(COMPONENTS)}.",
                )
        yield lacking, stand_in


def _from_matrix(spec: CompositionSpec, keys: list[str]) -> Iterator[CorrelationSpec]:
    """The correlations that 'correlation_matrix' holds, one for each pair that is not zero."""
    matrix = spec.correlation_matrix
    for index, row in enumerate(matrix):
        with located(spec.at("correlation_matrix", index)):
            if len(matrix) != len(keys) or len(row) != len(keys):
                raise Invalid(
                    f"The matrix must have {len(keys)} rows of {len(keys)} coefficients.",
                    f"Give them in the order {listed(keys)}, with decimal points.",
                )
            if row[index] != 1 or max(map(abs, row)) > 1:
                raise Invalid(
                    f"The row of {keys[index]} does not hold correlation coefficients.",
                    "Give 1 on the diagonal, and -1 to 1 elsewhere.",
                )
    for a, b in combinations(range(len(matrix)), 2):
        where = spec.at("correlation_matrix", b)
        with located(where):
            if matrix[a][b] != matrix[b][a]:
                raise Invalid(
                    f"r of {keys[a]} and {keys[b]} is both {matrix[a][b]:g} and {matrix[b][a]:g}.",
                    "Correct one.",
                )
        if matrix[a][b]:
            yield CorrelationSpec.implied(
                where, between=(keys[a], keys[b]), r=matrix[a][b], source=spec.source
            )


def with_fractions(
    budgets: Mapping[str, BudgetSpec],
    compositions: Mapping[str, Composition],
    broken: set[str],
    problems: Problems,
) -> tuple[dict[str, BudgetSpec], dict[str, dict[str, Gas]]]:
    """All the budgets, with chained fractions in place of each gas; and the gases, by budget."""
    specs = {name: composition.budget for name, composition in compositions.items()}
    gases: dict[str, dict[str, Gas]] = {}
    for name, spec in budgets.items():
        inputs: dict[str, InputSpec] = {}
        for key, entry in spec.inputs.items():
            if not entry.composition:
                inputs[key] = entry
            elif gas := _gas(key, entry, compositions, broken, problems):
                gases.setdefault(name, {})[key] = gas
                with problems.at(entry.where):
                    inputs |= _fractions(gas, spec)
            else:
                broken.add(f"budgets/{name}")
                break
        else:
            specs[name] = spec.changed(inputs=inputs) if name in gases else spec
    return specs, gases


def _gas(
    key: str, entry: InputSpec, compositions: Mapping[str, Composition], broken: set[str], problems: Problems
) -> Gas | None:
    """The gas that an input names, or None where its composition is missing or broken."""
    if composition := compositions.get(budget_id(entry.composition)):
        return Gas(key, entry, composition)
    if f"compositions/{entry.composition}" not in broken:
        hint = nearest(entry.composition, [composition.name for composition in compositions.values()])
        problems.add(
            entry.at("composition"),
            f"There is no composition {quoted(entry.composition)}.",
            f"{hint}Describe it in compositions/{entry.composition}.yaml.",
        )
    return None


def _fractions(gas: Gas, budget: BudgetSpec) -> dict[str, InputSpec]:
    """The inputs that stand for a gas, each a result of its composition's budget."""
    for name in (gas.name, *gas.fractions):
        if name in budget.constants or (name != gas.name and name in budget.inputs):
            raise Invalid(
                f"The gas '{gas.name}' needs the name '{name}', which is taken.", "Rename one of them."
            )
    return {
        name: InputSpec.implied(gas.spec.where, origin=f"{gas.composition.id}.{fraction_of(key)}")
        for name, key in gas.fractions.items()
    }
