"""All the entries, by topic, for the manual's list."""

from dataclasses import replace
from types import ModuleType

from uncdoc.findings import amounts, budgets, calibration, compliance, points, scope, traceability
from uncdoc.findings.entry import Aspect, Entry

TOPICS: dict[str, ModuleType] = {
    "Amounts": amounts,
    "Budgets": budgets,
    "Operating points": points,
    "Certificates and traceability": traceability,
    "Requirements and totals": compliance,
    "Calibration certificates": calibration,
    "CMCs and comparisons": scope,
}


def entries_by_topic() -> dict[str, list[Entry]]:
    """Each code once, under the first topic that has it, with all that it can put in doubt."""
    doubts_by_code: dict[str, list[Aspect]] = {}
    for module in TOPICS.values():
        for entry in _entries(module):
            doubts_by_code.setdefault(entry.code, []).extend(entry.doubts)
    seen: set[str] = set()
    topics: dict[str, list[Entry]] = {}
    for topic, module in TOPICS.items():
        topics[topic] = []
        for entry in _entries(module):
            if entry.code not in seen:
                seen.add(entry.code)
                topics[topic].append(replace(entry, doubts=tuple(doubts_by_code[entry.code])))
    return topics


def _entries(module: ModuleType) -> list[Entry]:
    return [entry for entry in vars(module).values() if isinstance(entry, Entry)]
