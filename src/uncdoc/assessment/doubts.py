"""Which findings put a verdict in doubt. The catalogue says what each doubts, and the verdict what it rests on."""

from collections.abc import Iterable, Sequence

from uncdoc.assessment.sections import Verdict
from uncdoc.assessment.traceability import Traceability
from uncdoc.errors import Finding
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.outputs import Output
from uncdoc.findings.entry import Part


def findings_behind(
    verdict: Verdict, findings: Sequence[Finding], engine: Engine, traceability: Traceability
) -> list[Finding]:
    """The findings, open or accepted, that concern something on which the verdict rests."""
    doubting = [finding for finding in findings if not verdict.aspects.isdisjoint(finding.doubts)]
    if verdict.parts is None or not doubting:
        return doubting
    parts = {*verdict.parts, *_parts_behind(verdict.results, engine, traceability)}
    return [finding for finding in doubting if finding.concerns in parts]


def _parts_behind(results: Iterable[Output], engine: Engine, traceability: Traceability) -> set[str]:
    """The results, budgets, common errors and certificates that these results rest on."""
    parts = set()
    for output in results:
        parts.add(Part.RESULT.named(output.id))
        for name in engine.chain(output.budget):
            parts.add(Part.BUDGET.named(name))
            for item in engine.budget(name).inputs.values():
                parts.update(Part.SHARED.named(term.component.shared) for term in item.terms)
                if item.origin:
                    parts.add(Part.RESULT.named(item.origin.id))
        register = traceability.register
        parts.update(Part.CERTIFICATE.named(name) for name in register if output.id in register[name].results)
    return parts
