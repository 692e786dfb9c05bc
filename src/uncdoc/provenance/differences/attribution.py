"""How much of a change in U is due to what.

With e the result's elementary errors and R their correlations, u² = eᵀRe, and each e sums c·a over the rows that
have it (c: the sensitivity through the whole chain; a: the row's standard uncertainty). A change in a product xy
is split as ȳΔx + x̄Δy, with the means of before and after. That is exact, so the parts add up to ΔU.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from uncdoc.errors import first_of, listed
from uncdoc.provenance.differences.chain import Chain, Place, chain_of, variance_weights
from uncdoc.provenance.differences.changes import Change, title_of
from uncdoc.provenance.snapshots.snapshot import Figure, Snapshot, StoredComponent
from uncdoc.provenance.snapshots.stated import texts

_ESTIMATE_KEYS = ("value", "readings", "from")  # of an input
_FIGURES = {"value", "correction", "error"}  # the keys of a certificate that give an estimate


class Presence(Enum):
    """Whether a component is in both snapshots, or in only one of them."""

    KEPT = auto()
    ADDED = auto()
    REMOVED = auto()


@dataclass(frozen=True)
class Cause:
    """One reason why a result's U has changed, and how much of the change is due to it."""

    kind: str  # component, value, model, correlation, coverage or method
    text: str
    budget: str = ""
    input: str = ""
    component: str = ""
    instrument: str = ""
    certificate: str = ""
    change: float = 0.0  # in U, in the unit of the new result
    share: float | None = None  # the fraction of the whole change
    presence: Presence = Presence.KEPT


class Attribution:
    """Splits the change in each result's U among the things that two snapshots state differently."""

    def __init__(self, old: Snapshot, new: Snapshot, changes: Sequence[Change]) -> None:
        self.old = old
        self.new = new
        self.changed: dict[tuple[str, ...], list[Change]] = defaultdict(list)  # under each path
        for change in changes:
            if change.path[-1] in ("description", "title"):
                continue
            for length in range(1, len(change.path) + 1):
                self.changed[change.path[:length]].append(change)

    def causes(self, target: str) -> tuple[Cause, ...]:
        """The causes of the change in one result's U, largest first."""
        before, after = self.old.results[target], self.new.results[target]
        u0, u1 = before.u * before.si_factor, after.u * after.si_factor
        whole = after.U * after.si_factor - before.U * before.si_factor
        per_variance = (before.k + after.k) / 2 / (u0 + u1) if u0 + u1 else 0.0  # as Δu = Δ(u²) / (u₀ + u₁)
        parts: dict[Cause, float] = defaultdict(float)
        first: dict[tuple[str, str], Cause] = {}  # an instrument's component counts once for all its readings
        for cause, variance in self._variances(target):
            if cause.instrument:
                cause = first.setdefault((cause.instrument, cause.text), cause)
            parts[cause] += variance * per_variance
        parts = _without_renamed(parts)
        parts[_coverage(before, after)] = (u0 + u1) / 2 * (after.k - before.k)
        parts[Cause("method", "what first-order propagation leaves out")] = whole - sum(parts.values())
        least = 1e-7 * max(map(abs, parts.values())) + 1e-12 * (u0 + u1)  # below this is rounding noise
        causes = []
        for cause, part in sorted(parts.items(), key=lambda item: -abs(item[1])):
            if abs(part) > least:
                share = part / whole if abs(whole) > least else None
                causes.append(replace(cause, change=part / after.si_factor, share=share))
        return tuple(causes)

    def _variances(self, target: str) -> Iterator[tuple[Cause, float]]:
        """Each part of the change in u², with its cause. One cause may come several times."""
        old = chain_of(self.old, target)
        new = chain_of(self.new, target)
        weights = variance_weights(old, new)
        model = self._model_cause(list(dict.fromkeys(new.budgets + old.budgets)))
        causes_by_error: dict[str, Cause] = {}
        for place, row in (old.rows | new.rows).items():
            a0, a1 = old.errors_of(place), new.errors_of(place)
            c0 = old.sensitivities[place.budget, place.input]
            c1 = new.sensitivities[place.budget, place.input]
            # A row on one side only has one sensitivity, so its whole effect counts as that of its uncertainty.
            if place not in old.rows:
                c0 = c1
            elif place not in new.rows:
                c1 = c0
            errors = a0 | a1
            change_of_a = sum(weights[error] * (a1.get(error, 0) - a0.get(error, 0)) for error in errors)
            sum_of_a = sum(weights[error] * (a1.get(error, 0) + a0.get(error, 0)) for error in errors)
            if a0 != a1:
                cause = self._component_cause(
                    place, row, before=old.rows.get(place), stays=place in new.rows, model=model
                )
                causes_by_error |= dict.fromkeys(errors, cause)
                yield cause, change_of_a * (c0 + c1) / 2
            yield model or Cause("model", "the sensitivity coefficients"), sum_of_a * (c1 - c0) / 2
        yield from self._correlation_variances(old, new, causes_by_error)

    def _correlation_variances(
        self, old: Chain, new: Chain, causes_by_error: dict[str, Cause]
    ) -> Iterator[tuple[Cause, float]]:
        """The parts of the change in u² that come from changed correlations between errors."""
        for (first, second), (_, budget) in (old.correlations | new.correlations).items():
            r0, r1 = old.correlation(first, second), new.correlation(first, second)
            if r0 == r1:
                continue
            # The r of two errors also moves when a component of a correlated input changes.
            cause = (
                self._correlation_cause(budget) or causes_by_error.get(first) or causes_by_error.get(second)
            )
            if not cause:
                cause = Cause("correlation", f"the correlations in {self._title(budget)}", budget)
            yield (
                cause,
                (r1 - r0) * (old.errors[first] * old.errors[second] + new.errors[first] * new.errors[second]),
            )

    def _title(self, budget: str) -> str:
        snapshot = self.new if budget in self.new.terms else self.old
        return title_of(snapshot.stated, "budgets", budget)

    def _correlation_cause(self, budget: str) -> Cause | None:
        stated = self.changed["budgets", budget, "correlations"]
        if not stated and not self.changed["budgets", budget, "simultaneous"]:
            return None
        pairs = _few([change.path[3] for change in stated if len(change.path) > 3]) or "simultaneous readings"
        return Cause("correlation", f"the correlation of {pairs} in {self._title(budget)}", budget)

    def _component_cause(
        self,
        place: Place,
        row: StoredComponent,
        *,
        before: StoredComponent | None,
        stays: bool,
        model: Cause | None,
    ) -> Cause:
        """Why a component's uncertainty has changed. One that is written as before has followed the model."""
        budget, name, component = place
        of_input = self.changed["budgets", budget, "inputs", name]
        of_estimate = [
            change for change in of_input if len(change.path) > 4 and change.path[4] in _ESTIMATE_KEYS
        ]
        instrument = self.changed["instruments", row.instrument]
        others = [change for change in (*of_input, *instrument) if change not in of_estimate]
        restated = any(_concerns(change, component) for change in others)
        is_certificate = row.source in self.new.stated.get("certificates", {})
        renewed = is_certificate and self._renewed(row.source)
        moved = of_estimate if row.follows is None else self._estimate_changes(budget, row.follows)
        kept = before is not None and stays
        if kept and not restated and not renewed:
            followed = self._together(moved) or model
            if followed:
                return followed

        if row.instrument:
            owner = title_of(self.new.stated, "instruments", row.instrument)
        else:
            owner = f"{name} in {self._title(budget)}"
        presence = Presence.KEPT
        if not stays:
            presence = Presence.REMOVED
            text = f"the removed component ‘{component}’ of {owner}"
        elif before is None:
            presence = Presence.ADDED
            text = f"the added component ‘{component}’ of {owner}"
        elif is_certificate and before.source != row.source:
            text = f"the new certificate {row.source}, for ‘{component}’ of {owner}"
        elif renewed:
            text = f"the changed certificate {row.source}, for ‘{component}’ of {owner}"
        else:
            text = f"the component ‘{component}’ of {owner}"
        also = self._together(moved) if kept and row.follows else None
        if also:
            text += f", with {also.text}"
        return Cause(
            kind="component",
            text=text,
            budget=budget,
            input=name,
            component=component,
            instrument=row.instrument,
            certificate=row.source if is_certificate else "",
            presence=presence,
        )

    def _renewed(self, certificate: str) -> bool:
        """Whether a certificate's own keys have changed, or a table or scan that it names."""
        named = texts(self.new.stated["certificates"][certificate])
        return bool(self.changed["certificates", certificate]) or any(
            self.changed["files", file] for file in named
        )

    def _estimate_cause(self, change: Change) -> Cause:
        """A changed estimate or equation, as a cause."""
        _, budget, section, name, *key = change.path
        if section == "model":
            return Cause("model", f"the equation for {name} in {self._title(budget)}", budget)
        what = {"readings": "readings", "from": "origin"}.get("".join(key), "value")
        return Cause("value", f"the {what} of {name} in {self._title(budget)}", budget, name)

    def _estimate_changes(self, budget: str, names: Iterable[str]) -> list[Change]:
        """The changes to the estimates or equations of these names."""
        found: list[Change] = []
        for name in names:
            for section in ("model", "constants", "inputs"):
                found += filter(_moves_estimate, self.changed["budgets", budget, section, name])
        return found

    def _model_cause(self, budgets: list[str]) -> Cause | None:
        """One cause for all changed estimates and equations, since sensitivities move with them together."""
        found: list[Change] = []
        sources: list[str] = []
        for budget in budgets:
            for section in ("model", "constants", "inputs"):
                found += filter(_moves_estimate, self.changed["budgets", budget, section])
            if budget in self.new.terms:
                sources += [row.source for row in self.new.terms[budget].rows]
        figures = []
        for name in dict.fromkeys(sources):
            if any(map(_moves_figures, self.changed["certificates", name])):
                figures.append(Cause("value", f"the figures of the certificate {name}", certificate=name))
        return self._together(found, figures)

    def _together(self, changes: Iterable[Change], others: Iterable[Cause] = ()) -> Cause | None:
        """A single cause that names all of these, or None if there are none."""
        causes = list(dict.fromkeys([*map(self._estimate_cause, changes), *others]))
        if not causes:
            return None
        if len(causes) == 1:
            return causes[0]
        return Cause("model", f"{_few([cause.text for cause in causes])}, together")


def _moves_estimate(change: Change) -> bool:
    """Whether a change in a budget is to a whole entry, or to a key that gives its estimate."""
    return len(change.path) == 4 or "".join(change.path[4:5]) in _ESTIMATE_KEYS


def _moves_figures(change: Change) -> bool:
    """Whether a change is to a whole certificate, or to a value, correction or error in it."""
    return len(change.path) < 3 or not _FIGURES.isdisjoint(change.path[3:])


def _without_renamed(parts: dict[Cause, float]) -> dict[Cause, float]:
    """The parts without components that were only renamed: removed, and added again with the same uncertainty."""
    kept = dict(parts)
    removed = [cause for cause in parts if cause.presence is Presence.REMOVED]
    for gone in removed:
        added = [cause for cause in kept if cause.presence is Presence.ADDED]
        for cause in added:
            same = (cause.budget, cause.input) == (gone.budget, gone.input)
            if same and math.isclose(kept[cause], -parts[gone], rel_tol=1e-9):
                del kept[cause], kept[gone]
                break
    return kept


def _concerns(change: Change, component: str) -> bool:
    """Whether a change to an input or instrument may bear on this component of it."""
    # The keys follow budgets/<id>/inputs/<name>, or instruments/<id>.
    depth = 4 if change.path[0] == "budgets" else 2
    below = change.path[depth:]
    return below[:1] != ("uncertainty",) or below[1:2] == (component,)


def _few(names: list[str]) -> str:
    """Up to four names in a sentence, or else three and a count of the rest."""
    names = list(dict.fromkeys(names))
    return listed(names) if len(names) <= 4 else first_of(names, 3)


def _coverage(before: Figure, after: Figure) -> Cause:
    """The change in k as a cause, with as many digits as it takes to show it."""
    digits = 3
    while digits < 6 and f"{before.k:.{digits}g}" == f"{after.k:.{digits}g}":
        digits += 1
    return Cause("coverage", f"the coverage factor, k from {before.k:.{digits}g} to {after.k:.{digits}g}")
