"""The whole pipeline: load, evaluate, assess, render. Nothing here writes."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from uncdoc.assessment.dossier import Dossier, assess
from uncdoc.assessment.json_values import json_bytes
from uncdoc.errors import Problems, Where, first_of, listed, refusal
from uncdoc.evaluation.evaluate import evaluate_project
from uncdoc.pipeline.building import LAYING_OUT
from uncdoc.pipeline.cache import NO_CACHE, Cache
from uncdoc.pipeline.evaluating import Progress, Trials, silent
from uncdoc.pipeline.opening import opened
from uncdoc.pipeline.typesetter import Typesetter, in_this_process
from uncdoc.project.folder import Folder
from uncdoc.project.load import Project, load_project
from uncdoc.provenance.issue import Issue, editions_used, issue_of
from uncdoc.provenance.manifest import MANIFEST
from uncdoc.provenance.snapshots.stated import texts
from uncdoc.report.dcc import dcc_files
from uncdoc.report.document import Document, with_fonts
from uncdoc.report.languages import language_of
from uncdoc.report.pdf import PANGO_HELP, PangoMissing
from uncdoc.report.results_json import results_json
from uncdoc.report.workbook import workbook_files


@dataclass(frozen=True)
class Draft:
    """A project that has been read and judged without an error."""

    dossier: Dossier
    issue: Issue
    results: bytes
    html: str
    dcc: dict[str, bytes]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Rendered:
    """A dossier with all its files, by their names."""

    dossier: Dossier
    issue: Issue
    files: dict[str, bytes]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Basis:
    """What a dossier is made by besides its inputs, where that is not left to the project's records."""

    editions: Mapping[str, str] | None = None  # of shipped regulations; one that is not named is today's
    records: Collection[str] | None = None  # the only ones to go by
    rewrite: Callable[[Project], Project] | None = None  # to bring back a rule that has been corrected


AS_RECORDED = Basis()


def draft(
    path: Path | Folder, trials: Trials | None = None, on: date | None = None, basis: Basis = AS_RECORDED
) -> Draft:
    """A project, read, evaluated and judged. It raises every problem of the project at once.

    A released revision keeps the regulation that it used.
    """
    made = _draft(path, trials, on, basis)
    record = made.issue.same_inputs
    if not record or basis.editions is not None:
        return made
    today = made.issue.snapshot.regulations
    used = editions_used(record.snapshot, record.toolchain.get("uncdoc", ""), today)
    amended = [name for name, text in used.items() if text != today[name]]
    if amended:
        released = _draft(path, trials, on, replace(basis, editions=used))
        if released.issue.release:
            warning = (
                f"Revision {record.revision} is judged by {listed(amended)} as it was at its release. "
                "uncdoc's text has changed since: release a new revision to be judged by that."
            )
            return replace(released, warnings=(*made.warnings, warning))
    if made.issue.release or on:
        return made
    warning = (
        f"The inputs are those of revision {record.revision}, but this uncdoc gives other results or verdicts, "
        "so the document is a draft. See docs/upgrading.md, and release a new revision."
    )
    return replace(made, warnings=(*made.warnings, warning))


def _draft(path: Path | Folder, trials: Trials | None, on: date | None, basis: Basis) -> Draft:
    problems = Problems()
    project = replace(load_project(opened(path), problems), editions=basis.editions or {})
    if project.only:
        raise refusal(Where(str(path), 0), "This is one budget, not a project.", "Use 'uncdoc eval' for it.")
    if basis.rewrite:
        project = basis.rewrite(project)
    dossier = assess(project, evaluate_project(project, problems, trials or Trials()), problems, on)
    document = Document(dossier, problems)
    used = set(project.folder.contents)
    with problems.at(Where("", 0)):
        inputs = project.folder.input_digests()
    problems.raise_any()
    issue = issue_of(dossier, inputs, document.verdicts, basis.records)
    results = json_bytes(results_json(dossier))
    html = document.html(issue.identity)
    dcc = dcc_files(dossier, issue.identity)
    unused: tuple[str, ...] = ()
    if _has_attachments(project):
        unused = _unused(inputs.keys() - used - set(issue.identity.withheld))
    warnings = (*unused, *document.warnings, *_other_work(dossier, issue), *language_of(project).warnings)
    return Draft(dossier=dossier, issue=issue, results=results, html=html, dcc=dcc, warnings=warnings)


def _has_attachments(project: Project) -> bool:
    return not project.spec.calibration or project.spec.calibration.attachments


def _other_work(dossier: Dossier, issue: Issue) -> tuple[str, ...]:
    """A warning that names the budgets which a certificate carries although nothing in it rests on them."""
    if not dossier.project.spec.calibration:
        return ()
    engine = dossier.evaluation.engine
    needed = set()
    for text in texts(issue.snapshot.stated["project"]):
        budget = text.rpartition(".")[0]
        if budget in engine.nominal:
            needed.update(engine.chain(budget))
    others = [dossier.project.budgets[name].where.file for name in engine.nominal if name not in needed]
    if not others:
        return ()
    return (
        f"The certificate's results do not rest on {first_of(others, 5)}, but the customer gets every budget "
        "of the project. Remove what is not needed, or issue the certificate as a job (docs/laboratory.md).",
    )


def _unused(names: Collection[str]) -> tuple[str, ...]:
    """A warning that names the files which the document does not use, since its PDF still carries them."""
    if not names:
        return ()
    return (
        f"The document does not use {first_of(sorted(names), 5)}, but its PDF carries every file. "
        "Remove what is not needed, or list it under 'withhold'. Chapters end in .md, and budgets in .yaml.",
    )


def render(
    path: Path | Folder,
    formats: Collection[str] = ("html", "pdf"),
    cache: Cache = NO_CACHE,
    progress: Progress = silent,
    basis: Basis = AS_RECORDED,
    typesetter: Typesetter = in_this_process,
) -> Rendered:
    """Every file of the dossier. Without Pango the HTML stands in for the PDF."""
    made = draft(path, Trials(cache, progress), basis=basis)
    dossier = made.dossier
    wait_for_pdf = None
    if "pdf" in formats:
        progress(LAYING_OUT)
        carried = made.issue.attachments(made.results) if _has_attachments(dossier.project) else {}
        wait_for_pdf = typesetter(made.html, dossier.project.spec.date, carried)
    files = {"results.json": made.results, **workbook_files(dossier), **made.dcc}
    warnings: list[str] = []
    if wait_for_pdf:
        try:
            files["report.pdf"], warnings = wait_for_pdf()
        except PangoMissing:
            warnings = [PANGO_HELP]
    if "html" in formats or ("pdf" in formats and "report.pdf" not in files):
        files["report.html"] = with_fonts(made.html)
    files[MANIFEST] = made.issue.manifest(files)
    return Rendered(dossier, made.issue, files, (*made.warnings, *warnings))
