"""The steps of an import: read the DCC, write the certificate, see that it loads, and only then put it in place."""

import re
import tempfile
from pathlib import Path

from uncdoc.authoring.dcc import administration
from uncdoc.authoring.dcc.certificate_file import as_found, certificate_text, named
from uncdoc.authoring.dcc.measures import Deviation
from uncdoc.authoring.dcc.results import Result, table_results
from uncdoc.authoring.dcc.stages import BEFORE, holds_results
from uncdoc.authoring.dcc.tables import find_tables
from uncdoc.authoring.dcc.xml_file import Element, Notes, parse_dcc, words_at
from uncdoc.authoring.new_files import ImportReport, new_file, printable, read_file, write_new
from uncdoc.errors import Problem, Problems, ProjectError, Where, listed, quoted, refusal
from uncdoc.evaluation.certificates.results import read_result
from uncdoc.project.load import load_project

_MOST_NOTES = 100


def import_dcc(
    file: Path, into: Path, *, name: str | None = None, deviation: str | None = None
) -> ImportReport:
    """Write `certificates/<name>.yaml` in the project `into`, and keep the XML in its `data` folder.

    `deviation` says what a deviation from a nominal value is, where the file does not.
    """
    if deviation is not None and deviation not in tuple(Deviation):
        raise refusal(
            Where(file.name, 0),
            f"--deviation {quoted(deviation)} is not known.",
            f"Write {listed(Deviation, 'or')}.",
        )
    target = new_file(into, "certificate", name, file)
    notes = Notes(file.name)
    root = parse_dcc(read_file(file), file.name)
    facts = administration.facts(root, notes)
    results = named(_results(root, notes, Deviation(deviation) if deviation else None))
    certificates = load_project(into, Problems()).certificates
    by_number = {spec.number: key for key, spec in certificates.items() if spec.number}
    parents = administration.parents(root, by_number, notes)
    original = _place_for_original(file, into, target.stem)
    facts["file"] = original.relative_to(into).as_posix()
    remarks = _abridged(notes.lines) + _to_do(root, facts, parents, results)
    text = certificate_text(facts, parents, results, [f"Imported from {file.name}.", *remarks])
    _require_loadable(text, file.name)
    copies = {} if original.exists() else {original: file.read_bytes()}
    write_new(copies | {target: text.encode()})
    lines = [f"Read {file.name}: certificate {quoted(facts['number'])} of {quoted(facts['issuer'])}."]
    lines += _abridged([_describe(f"{target.stem}.{key}", result) for key, result in results.items()])
    lines += [*remarks, *(f"Copied the DCC to {path}" for path in copies), f"Wrote {target}"]
    return ImportReport(written=target, lines=tuple(map(printable, lines)), agrees=None)


def _results(root: Element, notes: Notes, deviation: Deviation | None) -> list[Result]:
    """Every result of the DCC, with those that stand inside a condition such as 'before adjustment'."""
    problems = Problems()
    results: list[Result] = []
    items = {item.get("id"): words_at(item, "name") for item in root.iter("item")}
    groups = root.findall("measurementResults/measurementResult")
    for group in groups:
        holders = [node for node in group.iter("influenceCondition", "metaData") if holds_results(node)]
        for node in group.findall("results/result") + holders:
            # Which weight of a set, or which channel, a result is about.
            item_ids = group.get("refId", "").split() + node.get("refId", "").split()
            about = [items.get(item_id, "") for item_id in item_ids]
            if len(groups) > 1:
                about.append(words_at(group, "name"))
            about.append(words_at(node, "name"))
            with problems.at(notes.where(node)):
                for data in node.findall("data"):
                    for table in find_tables(data, "; ".join(filter(None, about)), notes):
                        results += table_results(table, notes, deviation)
    problems.raise_any()
    return results


def _describe(name: str, result: Result) -> str:
    if result.rows[0].at is None:
        return f"{name}: {result.kind} ({result.description})."
    points = "1 point" if len(result.rows) == 1 else f"{len(result.rows)} points"
    return f"{name}: {result.kind} at {points} ({result.description})."


def _abridged(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_NOTES:
        return lines
    return [*lines[:_MOST_NOTES], f"And {len(lines) - _MOST_NOTES} more like these."]


def _to_do(root: Element, facts: dict[str, str], parents: list[str], results: dict[str, Result]) -> list[str]:
    """A sentence for each thing that the user must add or know of."""
    lines = []
    if not_taken := administration.not_taken(root):
        lines.append(not_taken)
    if not results:
        lines.append("No result with an uncertainty was found, so the certificate can only be cited.")
    linked = set(as_found(results).values())
    has_later_results = any(result.stage != BEFORE for result in results.values())
    for name, result in results.items():
        if result.stage == BEFORE and name not in linked and has_later_results:
            lines.append(
                f"Add 'before_adjustment: {name}' to the result that holds the same figures as left."
            )
    if not facts["valid_until"]:
        lines.append("The DCC sets no date for recalibration: add 'valid_until'.")
    if not parents:
        lines.append("Fill in 'traceable_to' with the ids of the standards' certificates, or SI.")
    return lines


def _place_for_original(file: Path, into: Path, name: str) -> Path:
    """Where it already is in the project, or a new file in `data`."""
    root, real = into.resolve(), file.resolve()
    # A project cannot name a hidden file, or one with a colon.
    if real.is_relative_to(root) and not re.search(r"(^|/)\.|:", real.relative_to(root).as_posix()):
        return into / real.relative_to(root)
    path = into / "data" / f"{name}.xml"
    if not path.resolve().is_relative_to(root):
        raise refusal(Where("data", 0), "'data' leads out of the project.", "Make it an ordinary folder.")
    if path.exists() and not (path.is_file() and path.read_bytes() == file.read_bytes()):
        cause = "Another file has this name already, and is kept."
        raise refusal(Where(f"data/{path.name}", 0), cause, "Give another id with --name.")
    return path


def _require_loadable(text: str, origin: str) -> None:
    """Refuse a certificate file that a project could not read."""
    problems = Problems()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "certificates").mkdir()
        Path(folder, "certificates", "new.yaml").write_text(text, encoding="utf-8")
        Path(folder, "project.yaml").write_text("title: Import\ndate: 2000-01-01\n", encoding="utf-8")
        project = load_project(Path(folder), problems)
        for spec in project.certificates.values():
            for name in spec.results:
                with problems.at(spec.where):
                    read_result(project, "new", name)
    if problems.found:
        causes = [f"No certificate file can be made from it. {problem.cause}" for problem in problems.found]
        raise ProjectError(Problem(Where(origin, 0), cause, "Type it in by hand.") for cause in causes)
