"""Inputs that share one row of a budget table: the fractions of a gas, and the figures of a function's table."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from uncdoc.errors import Where
from uncdoc.expression.model_functions import OwnInput
from uncdoc.project.compositions import Gas


@dataclass(frozen=True)
class RowGroup:
    """Several inputs, whose joint part in a result's uncertainty is printed as one contribution."""

    name: str
    members: tuple[str, ...]
    component: str  # what the row is called
    description: str
    where: Where
    composition: str = ""  # the id of its budget, for a gas


def row_groups(gases: Iterable[Gas], own_inputs: Mapping[OwnInput, Where]) -> dict[str, RowGroup]:
    """The group of each input that is in one."""
    groups = [
        RowGroup(
            name=gas.name,
            members=tuple(gas.fractions),
            component="composition",
            description=gas.spec.description,
            where=gas.spec.where,
            composition=gas.composition.id,
        )
        for gas in gases
    ]
    for table in dict.fromkeys(own.table for own in own_inputs if own.table):
        figures = [own for own in own_inputs if own.table == table]
        groups.append(
            RowGroup(
                name=table,
                members=tuple(own.name for own in figures),
                component="tabulated figures",
                description=figures[0].basis,
                where=own_inputs[figures[0]],
            )
        )
    return {member: group for group in groups for member in group.members}
