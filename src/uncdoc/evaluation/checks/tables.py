"""Tables whose decimal sign was assumed."""

from collections.abc import Iterator
from contextlib import suppress

from uncdoc.errors import Finding, Invalid
from uncdoc.expression.numbers import parse_number
from uncdoc.findings.amounts import DECIMAL_UNCLEAR
from uncdoc.findings.entry import Part
from uncdoc.project.folder import relative_name
from uncdoc.project.load import Project
from uncdoc.project.spec.base import Spec


def decimal_findings(project: Project) -> Iterator[Finding]:
    """A finding for each such column that has been read so far, on each part of the dossier that names its file."""
    seen = set()
    for assumed in project.folder.assumed_points:
        file = assumed.where.file
        if (file, assumed.heading) in seen:  # a column may be read several times
            continue
        seen.add((file, assumed.heading))
        number = assumed.number.lstrip("±")
        for concerns, spec in _parts(project):
            if file in _files_named(spec):
                yield DECIMAL_UNCLEAR.at(
                    assumed.where,
                    concerns,
                    file,
                    file=file,
                    heading=assumed.heading,
                    number=number,
                    taken=f"{parse_number(number, '.'):g}",
                    other=f"{parse_number(number, ','):g}",
                )


def _parts(project: Project) -> Iterator[tuple[str, Spec]]:
    """Each part of the dossier that can name a table, with its keys."""
    for name, budget in project.budgets.items():
        yield Part.BUDGET.named(name), budget
    for name, composition in project.compositions.items():
        yield Part.BUDGET.named(name), composition.spec
    for name, certificate in project.certificates.items():
        yield Part.CERTIFICATE.named(name), certificate
    for name, comparison in project.comparisons.items():
        yield Part.COMPARISON.named(name), comparison
    for name, total in project.spec.totals.items():
        yield Part.TOTAL.named(name), total
    for name, cmc in project.spec.cmc.items():
        yield Part.CMC.named(name), cmc
    if project.spec.calibration:
        yield Part.CALIBRATION.named(), project.spec.calibration


def _files_named(value: object) -> Iterator[str]:
    """The value of every key 'file', at any depth."""
    if isinstance(value, Spec):
        if file := getattr(value, "file", None):
            with suppress(Invalid):  # reported where the file is read
                yield relative_name(file)
        for _, field in value:
            yield from _files_named(field)
    elif isinstance(value, dict):
        for entry in value.values():
            yield from _files_named(entry)
    elif isinstance(value, tuple):
        for entry in value:
            yield from _files_named(entry)
