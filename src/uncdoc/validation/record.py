"""The software validation report, for a laboratory's quality file."""

from collections.abc import Collection, Sequence
from datetime import date
from itertools import zip_longest
from pathlib import Path

from markupsafe import Markup

from uncdoc.laboratory.documents import write_document
from uncdoc.provenance.toolchain import toolchain
from uncdoc.report.document import Cover, page
from uncdoc.report.figures import digits
from uncdoc.report.maths import symbol
from uncdoc.report.views.identity import Identity
from uncdoc.validation.selftest import Case, Check, conclusion


def write_report(
    cases: Sequence[Case], folder: Path, formats: Collection[str], day: date
) -> tuple[list[str], list[str]]:
    """Write the report, and give the names of its files and any warnings."""
    return write_document(_html(cases, day), "validation", day, folder, formats)


def _html(cases: Sequence[Case], day: date) -> str:
    versions = list(toolchain().items())
    half = (len(versions) + 1) // 2
    context = {
        "cover": Cover("Software validation report", day.isoformat()),
        "identity": Identity("", draft=False),
        "conclusion": conclusion(cases),
        "passed": not any(case.misses for case in cases),
        "tools": dict(versions),
        "versions": list(zip_longest(versions[:half], versions[half:], fillvalue=("", ""))),  # side by side
        "cases": [_section(case) for case in cases],
    }
    return page("validation.html", context, {})


def _section(case: Case) -> dict[str, object]:
    return vars(case) | {"misses": case.misses, "checks": [_row(check) for check in case.checks]}


def _row(check: Check) -> dict[str, object]:
    """A check with its symbols and numbers typeset."""
    is_symbol = len(check.figure) == 1
    return vars(check) | {
        "output": symbol(check.output),
        "figure": symbol(check.figure) if is_symbol else check.figure,
        "expected": _typeset(check.expected),
        "computed": _typeset(check.computed),
        "tolerance": _typeset(check.tolerance),
    }


def _typeset(text: str) -> Markup | str:
    is_number = text[-1:].isdigit()  # and not 'yes' or 'no'
    return digits(text) if is_number else text
