"""Figures that a dossier may print besides its results. They come from data, so no rewording loses them."""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from uncdoc.audit.verify.printed import Printed, workbook_numbers
from uncdoc.errors import ProjectError, Where
from uncdoc.pipeline.steps import Rendered
from uncdoc.provenance.manifest import RESULTS

_WRITTEN = (".yaml", ".yml", ".md", ".html")


def working_figures(rendered: Rendered) -> list[float]:
    """Intermediate values and sensitivities as the workbook has them, and what follows from the results."""
    figures = list(_derived(json.loads(rendered.files[RESULTS])))
    for name, data in rendered.files.items():
        if name.endswith(".xlsx"):
            figures += workbook_numbers(data)
    return [x for x in figures if math.isfinite(x)]


def _derived(value: Any) -> Iterator[float]:
    """What pages compute from the figures below a JSON value: margins, 2 u, intervals and roots of covariances."""
    if isinstance(value, list):
        for entry in value:
            yield from _derived(entry)
    if not isinstance(value, dict):
        return
    yield from _derived(list(value.values()))
    numbers = {key: x for key, x in value.items() if isinstance(x, float)}
    if {"limit_relative", "U_relative"} <= numbers.keys():
        yield numbers["limit_relative"] - numbers["U_relative"]
    if {"value", "u"} <= numbers.keys() and "U" not in numbers:
        yield 2 * numbers["u"]
    if {"value", "U"} <= numbers.keys():
        yield numbers["value"] - numbers["U"]
        yield numbers["value"] + numbers["U"]
    for covariance in value.get("covariances") or ():
        if isinstance(covariance, dict):
            yield from (math.sqrt(abs(x)) for x in covariance.values() if isinstance(x, float))


def given_text(rendered: Rendered) -> Printed:
    """What the project's own files and its regulations say."""
    issue = rendered.issue
    texts = list(issue.snapshot.regulations.values())
    for name in issue.inputs:
        if name.lower().endswith(_WRITTEN):
            with suppress(ProjectError):  # withheld
                texts.append(issue.folder.read(name, Where(name)).decode(errors="replace"))
    return Printed(texts)
