"""The dossier as one HTML file."""

import base64
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from uncdoc.assessment.dossier import Dossier
from uncdoc.errors import Problems, Where
from uncdoc.evaluation.results import Result
from uncdoc.project.text import decode
from uncdoc.report.images import image_uri
from uncdoc.report.links import Citations, anchor
from uncdoc.report.outline import with_outline
from uncdoc.report.prose import Prose
from uncdoc.report.sandbox import OutdatedPart, render_template
from uncdoc.report.views import summary
from uncdoc.report.views.budget.functions import function_views
from uncdoc.report.views.budget.section import budget_views
from uncdoc.report.views.common import VerdictLine, ViewContext
from uncdoc.report.views.identity import Identity
from uncdoc.report.views.sections import SECTION_VIEWS
from uncdoc.resources import shipped_templates
from uncdoc.version import __version__

# Whatever a project's templates do, the page runs no script and makes no request.
POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; form-action 'none'"
# Each one's designation, and what follows it in the list of references.
_STANDARDS = {
    "JCGM 100": ":2008, Guide to the expression of uncertainty in measurement (the GUM)",
    "JCGM 101": ":2008, Propagation of distributions using a Monte Carlo method",
    "ISO/IEC 17025": ":2017, General requirements for the competence of testing and calibration laboratories",
    "ILAC P10": ", ILAC policy on metrological traceability of measurement results",
    "ILAC P14": ", ILAC policy for measurement uncertainty in calibration",
}


@dataclass(frozen=True)
class Cover:
    """What the cover and the running header say of the document."""

    title: str
    date: str
    subtitle: str = ""
    issuer: str = ""
    number: str = ""
    notice: str = ""
    logo: str = ""
    colour: str = "#1f3a5f"
    rounding: str = "nearest"
    version: str = __version__


@dataclass(frozen=True)
class Reference:
    """One entry in the list of references."""

    anchor: str
    label: str
    text: str


class Document:
    """A dossier's views and templates, ready to be laid out.

    Making one reads every file that the pages need, so the inputs' digest can be taken before `html`.
    """

    def __init__(self, dossier: Dossier, problems: Problems) -> None:
        prose = Prose(dossier, problems)
        self.overrides = _overrides(dossier, problems)
        self.warnings = _unused_style_sheets(self.overrides)
        self.context: dict[str, Any] = {"cover": _cover(dossier, problems), "chapters": prose.chapters()}
        if not problems.found:
            self.context |= _views(ViewContext(dossier, prose))

    @property
    def verdicts(self) -> tuple[VerdictLine, ...]:
        """The verdicts of all sections, as the summary prints them."""
        return tuple(self.context["verdicts"])

    def html(self, identity: Identity) -> str:
        """The page without its fonts, as the PDF is made from it."""
        name = "certificate.html" if self.context["calibration"] else "report.html"
        while True:
            try:
                return page(name, self.context | {"identity": identity}, self.overrides)
            except OutdatedPart as error:
                # A copy made from an earlier release must not keep its project from opening.
                problem = error.problems[0]
                del self.overrides[problem.where.file.removeprefix("templates/")]
                self.warnings.append(
                    f"{problem.where}: {problem.cause} The shipped part is used in its place. Make your copy "
                    "anew from that."
                )


def page(template: str, context: dict[str, Any], overrides: dict[str, str]) -> str:
    """A template rendered, with its outline filled in and the security policy first in its head."""
    html = with_outline(render_template(template, context, overrides))
    head = f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    opening = re.match(r'(?i)\s*(<!doctype html>)?\s*(<html( lang="[\w-]+")?>)?\s*(<head>)?', html)
    start = opening.end() if opening else 0
    return html[:start] + head + html[start:]


def with_fonts(html: str) -> bytes:
    """The page with its fonts embedded, as report.html holds it."""
    return html.replace("</head>", f"<style>{_font_faces()}</style></head>", 1).encode()


@cache
def _font_faces() -> str:
    rules = []
    for name, data in shipped_templates().items():
        if not name.endswith(".woff2"):
            continue
        weight = 700 if "Bold" in name else 400
        style = "italic" if "Italic" in name else "normal"
        source = f"url(data:font/woff2;base64,{base64.b64encode(data).decode()})"
        rules.append(
            f'@font-face{{font-family:"Uncdoc Sans";font-weight:{weight};font-style:{style};src:{source}}}'
        )
    return "".join(rules)


def _overrides(dossier: Dossier, problems: Problems) -> dict[str, str]:
    """The project's own templates and style sheets, by their names in its templates folder."""
    folder = dossier.project.folder
    overrides = {}
    with problems.at(Where("templates", 0)):
        for name in folder.files("templates"):
            if name.endswith((".html", ".css", ".j2", ".jinja")):
                overrides[name.removeprefix("templates/")] = decode(folder.read(name, Where(name)), name)
    return overrides


def _unused_style_sheets(overrides: dict[str, str]) -> list[str]:
    """A warning for each style sheet that has a shipped one's name, and that no template of the project uses."""
    warnings = []
    for name in overrides:
        is_included = any(re.search(rf"[\"']{re.escape(name)}[\"']", text) for text in overrides.values())
        if name.endswith(".css") and name in shipped_templates() and not is_included:
            warnings.append(
                f"templates/{name} is not used, since the shipped style sheets cannot be replaced. "
                "Put your own rules in templates/extra.css, which comes after them."
            )
    return warnings


def _cover(dossier: Dossier, problems: Problems) -> Cover:
    spec = dossier.project.spec
    logo = ""
    if spec.logo:
        with problems.at(spec.at("logo")):
            logo = image_uri(dossier.project.folder, spec.logo, spec.at("logo"))
    return Cover(
        title=spec.title,
        date=spec.date.isoformat(),
        subtitle=spec.subtitle,
        issuer=spec.issuer,
        number=spec.number,
        notice=spec.notice,
        logo=logo,
        colour=spec.colour,
        rounding=spec.rounding,
    )


def _views(context: ViewContext) -> dict[str, Any]:
    """The views of the whole dossier, by the names that templates know them by."""
    dossier = context.dossier
    parts = {name: view(context) for name, view in SECTION_VIEWS.items()}
    budgets = budget_views(context)
    findings = summary.finding_views(dossier)
    verdicts: list[VerdictLine] = []
    for part in parts.values():
        if part:
            verdicts += part.verdicts
    return parts | {
        "verdicts": tuple(verdicts),
        "budgets": budgets,
        "findings": findings,
        "summary": summary.summary(budgets, verdicts, findings),
        "clause": summary.clause(dossier, findings),
        "functions": function_views(context),
        "references": _references(dossier),
        "standards": _standards(dossier, parts),
    }


def _standards(dossier: Dossier, parts: Mapping[str, object]) -> tuple[str, ...]:
    """The standards that the pages cite by their designation, without those among the project's references."""
    if parts["calibration"]:  # a certificate names each where it applies it, and is kept short
        return ()
    results: list[Result] = []
    for evaluated in dossier.evaluation.budgets.values():
        results += evaluated.outputs.values()
    is_cited = {
        "JCGM 100": bool(results),
        "JCGM 101": any(result.simulation for result in results),
        "ISO/IEC 17025": bool(parts["traceability"]),
        "ILAC P10": bool(parts["traceability"] and dossier.project.certificates),
        "ILAC P14": bool(parts["capabilities"]),
    }
    listed = " ".join(dossier.project.spec.references.values())
    return tuple(name + rest for name, rest in _STANDARDS.items() if is_cited[name] and name not in listed)


def _references(dossier: Dossier) -> tuple[Reference, ...]:
    """The project's references, without those that stand in the register of certificates."""
    labels = Citations(dossier).labels
    references = []
    for name, text in dossier.project.spec.references.items():
        if name not in dossier.project.certificates:
            references.append(Reference(anchor=anchor("source", name), label=labels[name], text=text))
    return tuple(references)
