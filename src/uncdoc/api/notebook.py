"""Results as a notebook shows them, rounded as in the dossier."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass
from html import escape

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.sections import Verdict
from uncdoc.errors import Finding
from uncdoc.evaluation.results import BudgetResult, Contribution, Result
from uncdoc.findings.entry import Aspect, Part
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.report import figures
from uncdoc.report.plain_text import NOMINAL, is_nominal
from uncdoc.report.views.budget.table import estimate

# These keep MathJax from taking the text between two dollar signs for a formula.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"


@dataclass(frozen=True)
class Line:
    """One line of a budget table, as finished text."""

    input: str
    component: str
    evaluation: str = ""
    estimate: str = ""
    u: str = ""
    sensitivity: str = ""
    contribution: str = ""
    dof: str = ""
    share: str = ""


@dataclass(frozen=True)
class Summary:
    """One result with its budget table, ready to be shown."""

    name: str
    title: str
    statement: str
    k: str
    probability: str
    unit: str  # of the contributions
    lines: tuple[Line, ...]
    notes: tuple[str, ...]
    findings: tuple[Finding, ...]  # the open ones that bear on it
    is_nominal: bool  # a certificate states other results of this budget
    second_order: float  # the variance that those terms add to u²


def summarise(dossier: Dossier, name: str) -> Summary:
    """The result named `budget.output`, as finished text."""
    budget, _, output = name.rpartition(".")
    evaluated = dossier.evaluation.budgets[budget]
    result = evaluated.outputs[output]
    everything = Verdict(
        name, "", results=(result.output,), parts=(Part.SWEEP.named(budget),), aspects=frozenset(Aspect)
    )
    return Summary(
        name=name,
        title=result.output.description or evaluated.budget.spec.title,
        statement=result.statement,
        k=figures.coverage_factor(result.k),
        probability=figures.probability(result.probability),
        unit=figures.unit(result.unit.difference()),
        lines=tuple(_lines(evaluated, result)),
        notes=tuple(_notes(result)),
        findings=open_findings(dossier.findings_behind(everything).values()),
        is_nominal=is_nominal(dossier, evaluated),
        second_order=result.stated_second_order,
    )


def open_findings(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """The findings that the project has not accepted."""
    return tuple(finding for finding in findings if not finding.accepted)


def _lines(evaluated: BudgetResult, result: Result) -> Iterator[Line]:
    for row in result.contributions:
        yield _component_line(evaluated, result, row)
    for pair in result.covariances:
        name = "covariance"
        if pair.r is not None:
            name = f"covariance, r = {figures.fixed(pair.r, 3)}"
        yield Line(", ".join(pair.inputs), name, share=_share(pair.share))
    if added := result.stated_second_order:
        yield Line("", "second-order terms", share=_share(added / result.u**2))
    total = "combined standard uncertainty"
    if result.method == "monte-carlo":
        total = "combined standard uncertainty, to first order"
    combined = figures.number(result.propagated.u)
    yield Line(result.output.name, total, contribution=combined, dof=figures.dof(result.dof))


def _component_line(evaluated: BudgetResult, result: Result, row: Contribution) -> Line:
    evaluation = value = u = sensitivity = ""
    if row.component.type:
        evaluation = f"{row.component.type}, {row.component.distribution}"
    if not row.group:  # a whole gas has no estimate or sensitivity of its own
        unit = evaluated.budget.inputs[row.input].unit
        state = evaluated.state
        whole = float(standard_uncertainty(state.inputs[row.input], state.correlations)) / unit.factor
        value = estimate(evaluated, row.input, whole)
        u = figures.with_unit(figures.number(row.u), unit.difference())
        slope = figures.number(result.sensitivities[row.input], 4, trim=True)
        sensitivity = f"{slope} {figures.per_unit(result.unit, unit)}".strip()
    return Line(
        input=row.input,
        component=row.component.name,
        evaluation=evaluation,
        estimate=value,
        u=u,
        sensitivity=sensitivity,
        contribution=figures.number(row.contribution),
        dof=figures.dof(row.dof),
        share=_share(row.share),
    )


def _share(share: float) -> str:
    return figures.fixed(100 * share, 1)


def _notes(result: Result) -> Iterator[str]:
    if result.method == "monte-carlo":
        u = figures.with_unit(figures.number(result.u), result.unit.difference())
        yield f"The result is that of the Monte Carlo method, which gives u = {u}."
    elif result.simulation:
        yield {
            True: "The Monte Carlo method validates the result.",
            False: "The Monte Carlo method does not validate the result.",
            None: "The Monte Carlo check is undecided.",
        }[result.simulation.validated]
    yield from result.simulation_notes


def result_html(summary: Summary) -> str:
    """One result with its findings and its budget table."""
    heading = f"{summary.name}: {summary.title}" if summary.title else summary.name
    coverage = f"k = {summary.k}, coverage probability {summary.probability}"
    headings = (
        "Input",
        "Component",
        "Type, distribution",
        "Estimate",
        "Standard uncertainty",
        "Sensitivity",
        f"Contribution in {summary.unit}" if summary.unit else "Contribution",
        "Degrees of freedom",
        f"Share of the variance in{figures.NBSP}%",
    )
    return _block(
        f"<p>{escape(heading)}<br><b>{escape(summary.statement)}</b>, {escape(coverage)}</p>",
        f"<p>{NOMINAL} For its points, see <code>certificate_points()</code>.</p>"
        if summary.is_nominal
        else "",
        _findings(summary.findings),
        _table(headings, map(astuple, summary.lines), text_columns=3),
        *(f"<p>{escape(note)}</p>" for note in summary.notes),
    )


def results_html(
    title: str, paragraphs: Sequence[str], summaries: Sequence[Summary], findings: Sequence[Finding]
) -> str:
    """A project's open findings, its sections with their verdicts, and a line for each result of a budget."""
    parts = [f"<p><b>{escape(title)}</b></p>", _findings(open_findings(findings))]
    if paragraphs:
        text = "\n\n".join(paragraphs)
        parts.append(f'<pre style="white-space:pre-wrap">{escape(text)}</pre>')
    if paragraphs and summaries:
        parts.append("<p><b>The budgets, at the values in their files</b></p>")
    if summaries:
        parts.append(_results_table(summaries))
    elif not paragraphs:
        parts.append("<p>The project has no budgets.</p>")
    return _block(*parts)


def _results_table(summaries: Sequence[Summary]) -> str:
    headings = ("Result", "Description", "Statement", "k", "Coverage probability", "Open findings")
    lines = []
    for one in summaries:
        statement = one.statement
        if one.is_nominal:
            statement += " at nominal values; not on the certificate"
        lines.append((one.name, one.title, statement, one.k, one.probability, str(len(one.findings))))
    return _table(headings, lines, text_columns=3)


def _block(*parts: str) -> str:
    return "\n".join([f'<div class="{_NO_MATHS}">', *filter(None, parts), "</div>"])


def _findings(findings: Sequence[Finding]) -> str:
    if not findings:
        return ""
    items = "".join(
        f"<li>{escape(str(one.where))} [{escape(one.code)}]: {escape(one.message)}</li>" for one in findings
    )
    style = "border-left:4px solid #c77700;padding-left:0.8em"
    return f'<div style="{style}"><b>Open findings</b><ul>{items}</ul></div>'


def _table(headings: Sequence[str], lines: Iterable[Sequence[str]], text_columns: int) -> str:
    head = _row("th", headings, text_columns)
    body = "\n".join(_row("td", line, text_columns) for line in lines)
    return f"<table>\n<thead>{head}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"


def _row(tag: str, cells: Sequence[str], text_columns: int) -> str:
    """One row of a table, with text to the left and numbers to the right."""
    html = ""
    for index, cell in enumerate(cells):
        side = "left" if index < text_columns else "right"
        html += f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>'
    return f"<tr>{html}</tr>"
