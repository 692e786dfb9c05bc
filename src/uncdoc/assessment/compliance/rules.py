"""Regulations, shipped or the project's own, and whether a rule speaks of the same thing as a result."""

from dataclasses import dataclass
from functools import cache

from uncdoc.assessment.compliance.editions import SHIPPED, current_edition
from uncdoc.errors import Invalid, Problems, ProjectError, listed, nearest, quoted, refusal
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.units import Unit
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, coverage_factor
from uncdoc.project.load import Project
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.compliance import RegulationSpec, RequirementSpec, RuleSpec
from uncdoc.project.spec.operating_data import TIME
from uncdoc.project.validate import validate
from uncdoc.project.yaml_file import read_yaml

_NORMAL_VOLUME = Dimension.of(m=3, Nm3=1)


@dataclass(frozen=True)
class Rule:
    """One rule of a regulation."""

    id: str  # regulation.rule
    spec: RuleSpec
    regulation: RegulationSpec

    @property
    def coverage(self) -> CoverageSpec:
        """The coverage at which its limits hold."""
        return self.regulation.coverage or CoverageSpec.model_construct()

    def factor(self, dof: float) -> float:
        """The coverage factor that its limits call for."""
        probability = self.coverage.probability or DEFAULT_PROBABILITY
        if not self.coverage.k and probability == DEFAULT_PROBABILITY and dof == float("inf"):
            return 2.0
        return self.coverage.k or float(coverage_factor(probability, dof))

    @property
    def citation(self) -> str:
        """The regulation and the clause, for a message."""
        return f"{self.regulation.number or self.regulation.title}, {self.spec.clause}"


@cache
def shipped(name: str, edition: str = "") -> RegulationSpec:
    """A regulation that comes with uncdoc, in today's text unless another is given."""
    data = (edition or current_edition(name)).encode()
    return validate(RegulationSpec, read_yaml(data, name, Problems()))


def find_rule(project: Project, target: str) -> Rule:
    """The rule that is written as `regulation.rule`."""
    name, _, key = target.rpartition(".")
    if name in SHIPPED and name in project.regulations:
        raise refusal(
            project.regulations[name].where,
            f"'{name}' is the id of a regulation that comes with uncdoc.",
            "Rename the file, so that nobody takes one for the other.",
        )
    if f"regulations/{name}" in project.broken:
        raise ProjectError([])  # that file's own problems say why
    regulation = project.regulations.get(name)
    if name in SHIPPED:
        regulation = shipped(name, project.editions.get(name, ""))
    if regulation and key in regulation.rules:
        return Rule(target, regulation.rules[key], regulation)
    every = {**{other: shipped(other) for other in SHIPPED}, **project.regulations}
    known = []
    for other, spec in every.items():
        known += [f"{other}.{rule}" for rule in spec.rules]
    if regulation:
        choices = f"The rules of {name} are {listed(regulation.rules)}."
    else:
        choices = f"Write regulation.rule; the regulations are {listed(every)}."
    raise Invalid(f"There is no rule {quoted(target)}.", nearest(target, known) + choices)


def limit_text(spec: RequirementSpec, rule: Rule | None) -> str:
    """The rule's limit, or the requirement's own where the rule leaves it to the licensee."""
    set_by_rule = rule.spec.limit if rule else ""
    if set_by_rule and spec.limit:
        raise Invalid("A requirement has one limit.", "Give either 'limit: 0.30 %' or 'rule'.")
    if not (set_by_rule or spec.limit):
        raise Invalid("The rule leaves the limit to the licensee.", "Add your own, such as 'limit: 1 %'.")
    return set_by_rule or spec.limit


def caveats(rule: Rule, unit: Unit, period: str | None, *, on_certificate: bool = False) -> list[str]:
    """Why a result in `unit`, for a `period` or at one point, is not what the rule limits."""
    spec = rule.spec
    found = []
    given = (unit.dimension, unit.dimension * TIME) if spec.rate else (unit.dimension,)
    alike = []
    for allowed in spec.units:
        alike += [(allowed.dimension, own) for own in given if allowed.dimension.same_base(own)]
    if spec.units and not alike:
        raise Invalid(
            f"The rule {rule.id} limits a quantity in {listed((u.text for u in spec.units), 'or')}, "
            f"and this result is in {unit.text}.",
            "Name a result of that kind or another rule, or give your own 'limit'.",
        )
    if alike and all(wanted.marked and not (own.marked and own.matches(wanted)) for wanted, own in alike):
        is_normal = any(u.dimension.marked and u.dimension.matches(_NORMAL_VOLUME) for u in spec.units)
        volume = "normal volume (Nm³)" if is_normal else "standard volume"
        found.append(f"The rule is on {volume}, and the result is in {unit.text}.")
    if spec.period and period not in spec.period:
        judged = f"a {period}’s" if period else "one operating point"
        periods = listed((f"a {kind}" for kind in spec.period), "or")
        found.append(f"The rule limits the quantity of {periods}; this is {judged}.")
    if spec.kind == "error" and not on_certificate:
        found.append("The rule limits the error; this is an uncertainty.")
    elif spec.kind != "uncertainty" and not on_certificate:
        found.append("The rule limits a figure of a calibration; this is a result's uncertainty.")
    return found
