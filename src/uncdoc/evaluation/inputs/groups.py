"""Readings in groups, whose means are the observations (GUM H.5)."""

from dataclasses import replace
from itertools import chain

import numpy as np

from uncdoc.errors import Invalid, located, quoted, refusal
from uncdoc.evaluation.inputs.readings import (
    Readings,
    listed_readings,
    open_table,
    tabled_readings,
    with_unit,
)
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, require_match
from uncdoc.gum.anova import Anova
from uncdoc.project.folder import Folder
from uncdoc.project.spec.input import GroupsSpec, ReadingsSpec


def load_groups(spec: GroupsSpec, unit: Unit | None, folder: Folder) -> Readings:
    """The groups' means, with the analysis of variance."""
    with located(spec.where):
        if spec.means is not None:
            return _from_means(spec, unit)
        every, groups = _from_file(spec, unit, folder) if spec.file else _from_lists(spec, unit)
        sizes = tuple(len(group) for group in groups)
        _require_enough(sizes)
    means = tuple(Readings(group, every.unit).mean for group in groups)
    s = tuple(Readings(group, every.unit).s if len(group) > 1 else 0.0 for group in groups)
    return replace(every, numbers=np.array(means), lines=(), anova=Anova(means, s, sizes))


def _require_enough(sizes: tuple[int, ...]) -> None:
    if len(sizes) < 2 or min(sizes) < 1 or max(sizes) < 2:
        raise Invalid(
            "An analysis of variance needs two or more groups, none empty and some with two or more readings.",
            "Give single readings under 'readings'.",
        )


def _from_lists(spec: GroupsSpec, unit: Unit | None) -> tuple[Readings, list[Array]]:
    """All the readings, and the same divided into their groups."""
    lists = spec.values or ()
    flat = tuple(chain.from_iterable(lists))
    every = listed_readings(ReadingsSpec.implied(spec.where, values=flat), unit)
    ends = np.cumsum([len(group) for group in lists], dtype=int)
    return every, np.split(every.numbers, ends[:-1])


def _from_file(spec: GroupsSpec, unit: Unit | None, folder: Folder) -> tuple[Readings, list[Array]]:
    """All the readings of a column, and the same divided by the names in another."""
    column = ReadingsSpec.implied(
        spec.where, file=spec.file, column=spec.column, sheet=spec.sheet, decimal=spec.decimal
    )
    table = open_table(column, folder)
    every = tabled_readings(column, unit, table)
    labels = dict(zip(table.lines, table.column(spec.by or "", spec.at("by")).texts, strict=True))
    groups: dict[str, list[float]] = {}
    for line, number in zip(every.lines, every.numbers.tolist(), strict=True):
        if not labels[line]:
            cause = f"The reading has nothing under {quoted(spec.by or '')}."
            raise refusal(table.where(table.lines.index(line)), cause, "Name its group in every row.")
        groups.setdefault(str(labels[line]), []).append(number)
    return every, [np.array(group) for group in groups.values()]


def _from_means(spec: GroupsSpec, unit: Unit | None) -> Readings:
    """Groups that are given by their means, standard deviations and numbers of readings."""
    means = listed_readings(ReadingsSpec.implied(spec.at("means"), values=spec.means), unit)
    sizes = spec.size * len(means.numbers) if len(spec.size) == 1 else spec.size
    if len(sizes) != len(means.numbers):
        cause = f"There are {len(sizes)} sizes for {len(means.numbers)} means."
        raise refusal(spec.at("size"), cause, "Give one for each group, or a single one for all.")
    _require_enough(sizes)
    deviations = [with_unit(s, unit) for s in spec.s or ()]
    if len(deviations) != len(means.numbers) or any(s.number < 0 for s in deviations):
        raise refusal(spec.at("s"), "Each mean needs its s, without a sign.", "Give one for each group.")
    for s in deviations:
        with located(spec.at("s")):
            require_match(s.unit, means.unit, f"The s {quoted(s.text)}")
            if bool(s.unit.parts) != bool(means.unit.parts):
                raise Invalid(f"The s {quoted(s.text)} is not written like the means.", "Give it their unit.")
    within = tuple(s.si_difference / means.unit.factor for s in deviations)
    return replace(means, anova=Anova(tuple(means.numbers.tolist()), within, sizes))
