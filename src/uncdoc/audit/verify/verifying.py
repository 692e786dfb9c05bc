"""Verify a project's dossier or a PDF. Nothing here uses a cache or writes, except an extraction."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from uncdoc.assessment.compliance.editions import SHIPPED
from uncdoc.audit.carried import carried_files, extract, read_file
from uncdoc.audit.signatures.updates import read_updates
from uncdoc.audit.signatures.validating import read_signatures
from uncdoc.audit.verify.answers import Answer, Verification
from uncdoc.audit.verify.claims import Claims, file_differences, is_newer, read_claims
from uncdoc.audit.verify.outputs import FileComparison, shortened
from uncdoc.audit.verify.released import compare_with_record, record_given, record_nearby
from uncdoc.audit.verify.results import check_results
from uncdoc.audit.verify.shown import check_pages
from uncdoc.errors import Problems, ProjectError, Where, listed, located, refusal
from uncdoc.pipeline.building import project_root
from uncdoc.pipeline.cache import NO_CACHE
from uncdoc.pipeline.evaluating import silent
from uncdoc.pipeline.opening import open_folder
from uncdoc.pipeline.steps import Basis, Rendered, render
from uncdoc.project.folder import JOBS, Folder
from uncdoc.project.jobs.places import is_job, job_among
from uncdoc.project.load import Project
from uncdoc.project.stored import StoredFolder
from uncdoc.provenance.issue import editions_used
from uncdoc.provenance.manifest import HTML, MANIFEST, PDF, RESULTS, combined_digest, digests
from uncdoc.provenance.origin import how_to_install
from uncdoc.provenance.records import read_chain

_USUAL = (MANIFEST, RESULTS, HTML, PDF)
_OTHER_STATE = "The dossier was built from another state of the project; 'uncdoc diff' explains."


def _dossier_folder(path: Path, root: Path, out: Path | None) -> Path:
    """The folder of a project's dossier, provided that both exist."""
    if not (root / "project.yaml").is_file() and not is_job(root):
        remedy = "Give a project's folder, or a PDF."
        if (root / MANIFEST).is_file():
            remedy = f"Give its {PDF}, or the project's folder with --out."
        raise refusal(Where(str(path), 0), "There is no project here.", remedy)
    out = out or _usual_folder(root)
    if not any((out / name).exists() for name in _USUAL):
        raise refusal(
            Where(str(out), 0), "There is no dossier here.", "Build it, or name its folder with --out."
        )
    return out


def _usual_folder(root: Path) -> Path:
    """Where `build` leaves a dossier: under the current folder, or inside the project if it was run from there."""
    here = Path("build", root.name)
    inside = root / "build" / root.name
    return inside if inside.is_dir() and not here.is_dir() else here


def verify_project(
    path: Path, out: Path | None, record: Path | None = None, trust: Sequence[Path] = ()
) -> Verification:
    """How the dossier in `out`, or in its usual folder, compares with what the project gives."""
    root = project_root(path)
    out = _dossier_folder(path, root, out)
    report = Verification()
    held = _present(out, _USUAL)
    claims = _claims(held, report)
    if not claims:
        return report
    held |= _present(out, [name for name in claims.outputs if name not in held])
    if PDF in held:
        held[PDF] = _unsigned(held[PDF], trust, report)
    report.file.differences += _against_manifest("output", claims.outputs, held)
    found = record_given(record, claims, report.file) if record else record_nearby([root], claims)
    unreleased = compare_with_record(found, claims, held, report)
    stale = _changed_inputs(claims, root)
    try:
        rebuilt = _rebuild(open_folder(root), claims, () if stale else held, report)
    except ProjectError as error:
        if not stale and not _broken_chain(root):
            raise
        report.results.differences += [*stale, *_broken_chain(root), *map(str, error.problems)]
        return report
    if stale := file_differences("input", claims.inputs, rebuilt.issue.inputs):
        report.results.differences += stale
        if not claims.is_other_program:
            numbers = FileComparison(claims, held, rebuilt.files).numbers
            report.results.differences += shortened(RESULTS, [f"{RESULTS}: {text}" for text in numbers])
        report.results.notes.append(_OTHER_STATE)
        return report
    held |= _present(out, [name for name in rebuilt.files if name not in held])
    report.file.differences += _unlisted_outputs(claims, held, rebuilt.files)
    _examine(
        open_folder(root),
        claims,
        report,
        results=held.get(RESULTS),
        files=held,
        rebuilt=rebuilt,
        unreleased=unreleased,
    )
    return report


def _unlisted_outputs(claims: Claims, held: Collection[str], rebuilt: Collection[str]) -> list[str]:
    """The outputs that the manifest leaves out, although they are there or should be."""
    found = []
    for name in sorted({*held, *rebuilt} - claims.outputs.keys() - {MANIFEST}):
        if name in held:
            found.append(f"{name}: output is not in the manifest")
        elif name == RESULTS or (name != HTML and not claims.is_other_program):
            found.append(f"{name}: output missing")
    return found


def _unsigned(data: bytes, trust: Sequence[Path], report: Verification) -> bytes:
    """The PDF as it was before it was signed. Its signatures, and any other update, are added to the report."""
    updates = read_updates(data)
    if not updates.signatures:
        if trust:
            report.notes.append("It has no signature, so there is nobody to trust.")
        return data
    report.signatures = read_signatures(data, updates.signatures, trust)
    report.pages.differences += [f"{PDF}: altered by an update: {change}" for change in updates.changes]
    if updates.changes:
        report.file.differences.append(f"{PDF}: an update has changed it, besides signing it")
        report.signatures = [replace(one, document_changed=True) for one in report.signatures]
    if any(signature.intact is False for signature in report.signatures):
        report.file.differences.append(f"{PDF}: it has a broken signature")
    for number in updates.stamped_pages:
        report.notes.append(f"A signature's field is drawn on page {number}. What it shows is not checked.")
    return updates.original


def _rebuild(
    folder: Folder,
    claims: Claims,
    held: Collection[str],
    report: Verification,
    rewrite: Callable[[Project], Project] | None = None,
) -> Rendered:
    """The dossier that the inputs give, by the records and the regulation that this one was made with."""
    formats = ["html"]
    # Another uncdoc's PDF cannot equal ours, and its record already vouches for its bytes.
    is_vouched_for = claims.is_other_program and report.file.word == "yes"
    if PDF in held and not is_vouched_for:
        formats.append("pdf")
    editions = editions_used(claims.snapshot, claims.version, SHIPPED) if claims.is_other_program else None
    records = claims.revisions if claims.revision else None
    basis = Basis(editions=editions, records=records, rewrite=rewrite)
    return render(folder, formats, NO_CACHE, silent, basis)


def _examine(
    folder: Folder,
    claims: Claims,
    report: Verification,
    *,
    results: bytes | None,
    files: Mapping[str, bytes],
    rebuilt: Rendered,
    unreleased: Sequence[str],
) -> None:
    """Answer the second and third questions. `unreleased` names the files that do not have their recorded hash."""
    if versions := claims.other_versions():
        report.notes.append(f"The dossier names another toolchain: {'; '.join(versions)}.")
    if results is None:
        report.results.differences.append(f"{RESULTS} is missing")
        return
    reference = check_results(
        claims, results, rebuilt, lambda rewrite: _rebuild(folder, claims, (), report, rewrite), report
    )
    if reference.agrees:
        _check_revision(claims, reference.rendered, report.results)
    is_whole = check_pages(claims, results, files, reference, report)
    if unreleased and is_whole and report.status == "verified":
        report.file.notes.append(
            f"Not the very bytes recorded at its release: {listed(unreleased)}. "
            "It is the same revision, built again with another toolchain or processor."
        )
        unreleased = ()
    _report_unreleased(unreleased, report)


def _check_revision(claims: Claims, rebuilt: Rendered, answer: Answer) -> None:
    """Adds to the answer whether the rebuild is the revision that the dossier claims to be, by the same records."""
    stale = file_differences("revision record", claims.revisions, digests(rebuilt.issue.records))
    if stale:
        answer.differences += stale
        answer.notes.append(_OTHER_STATE)
    record = rebuilt.issue.release
    revision = record.revision if record else None
    if claims.revision and claims.revision != revision:
        answer.differences.append(
            f"It says that it is revision {claims.revision}, whose record has other inputs, results or verdicts."
        )
    elif record and not stale:
        answer.notes.append(
            f"It is revision {record.revision} of {record.date}, from inputs {record.input_digest}."
        )


def _report_unreleased(names: Sequence[str], report: Verification) -> None:
    report.file.differences += [
        f"{name}: it does not have the hash recorded at its release" for name in names
    ]


def _present(out: Path, names: Sequence[str]) -> dict[str, bytes]:
    """The contents of those of the named files that lie in the dossier's folder."""
    files = {}
    for name in names:
        path = out / name
        # A manifest cannot send us elsewhere, by a name or by a link.
        is_plain = name.isprintable() and len(name) < 200
        if is_plain and path.is_file() and path.resolve().parent == out.resolve():
            with located(Where(str(path), 0)):
                files[name] = read_file(path)
    return files


def _claims(held: Mapping[str, bytes], report: Verification) -> Claims | None:
    """What the dossier's manifest claims. None, with a difference in the report, if it cannot be read."""
    if MANIFEST not in held:
        report.file.differences.append(f"{MANIFEST}: output missing")
        return None
    try:
        claims = read_claims(held[MANIFEST])
    except ProjectError as error:
        if is_newer(held[MANIFEST]):
            raise
        report.file.differences.append(f"{MANIFEST}: altered: {error.problems[0].cause}")
        return None
    report.revision = claims.revision
    report.made_by = claims.toolchain
    if claims.input_digest != combined_digest(claims.inputs):
        report.file.differences.append(f"{MANIFEST}: altered: its input digest is not that of its inputs")
    return claims


def _against_manifest(kind: str, listed_digests: Mapping[str, str], held: Mapping[str, bytes]) -> list[str]:
    """The files that are missing, or do not have the digests that the manifest lists."""
    now = digests({name: held[name] for name in listed_digests if name in held})
    found = []
    for name, digest in listed_digests.items():
        if name not in now:
            found.append(f"{name}: {kind} missing")
        elif now[name] != digest:
            found.append(f"{name}: {kind} altered: it does not have the digest in the manifest")
    return found


def _changed_inputs(claims: Claims, root: Path) -> list[str]:
    """The inputs that are not as in the manifest, found without a build, which they may prevent."""
    folder = open_folder(root)
    for name in claims.inputs:
        with suppress(ProjectError):
            folder.read(name, Where(name))
    return file_differences("input", claims.inputs, folder.input_digests())


def _broken_chain(root: Path) -> list[str]:
    problems = Problems()
    read_chain(Folder(root), problems)
    return ["revisions: the chain of records is broken"] if problems.found else []


def verify_pdf(
    path: Path,
    target: Path | None = None,
    supplied: Path | None = None,
    record: Path | None = None,
    trust: Sequence[Path] = (),
) -> Verification:
    """How a PDF compares with what its attachments give.

    `target` receives the project; `supplied` holds files that the PDF withholds.
    """
    report = Verification()
    with located(Where(str(path), 0)):
        data = _unsigned(read_file(path), trust, report)
        carried = carried_files(data)
    if target:
        with located(Where(str(target), 0)):
            report.notes.append(f"Extracted {extract(carried, target)} files into {target}.")
    if claims := _claims(carried, report):
        nearby = [*path.resolve().parents, Path()]
        if supplied:
            nearby.append(supplied)
        if job := job_among(claims.inputs):
            nearby += [folder / JOBS / job for folder in nearby]
            if record and (record / JOBS / job).is_dir():
                record = record / JOBS / job
        found = record_given(record, claims, report.file) if record else record_nearby(nearby, claims)
        unreleased = compare_with_record(found, claims, {PDF: data}, report)
        if not _examine_carried(data, carried, claims, supplied, unreleased, report):
            _report_unreleased(unreleased, report)
    _rename_pdf(report, path.name)
    return report


def _rename_pdf(report: Verification, name: str) -> None:
    """Makes the answers call the PDF by the name that it has now, and not by the one that `build` gave it."""

    def renamed(line: str) -> str:
        return re.sub(r"(?<![\w/])report\.pdf", lambda _: name, line)

    for answer in (report.file, report.results, report.pages):
        answer.differences = list(map(renamed, answer.differences))
        answer.notes = list(map(renamed, answer.notes))


def _examine_carried(
    data: bytes,
    carried: Mapping[str, bytes],
    claims: Claims,
    supplied: Path | None,
    unreleased: Sequence[str],
    report: Verification,
) -> bool:
    """Rebuild from a PDF's attachments and compare. Returns whether they could be rebuilt."""
    withheld = {name: claims.inputs[name] for name in claims.withheld if name in claims.inputs}
    in_manifest = claims.inputs | claims.revisions | claims.outputs
    expected = {name: digest for name, digest in in_manifest.items() if name not in withheld}
    damage = _against_manifest("attachment", expected, carried)
    damage += [
        f"{name}: attachment is not in the manifest"
        for name in sorted(carried.keys() - {*expected, MANIFEST})
    ]
    files = {name: content for name, content in carried.items() if name not in (MANIFEST, RESULTS)}
    given = _supplied(supplied, withheld)
    damage += _against_manifest("withheld file", {name: withheld[name] for name in given}, given)
    report.file.differences += damage
    if damage:
        return False
    files |= given
    absent = {name: digest for name, digest in withheld.items() if name not in files}
    folder = StoredFolder.of(files, absent)
    try:
        rebuilt = _rebuild(folder, claims, [PDF], report)
    except ProjectError as error:
        _report_unbuilt(error, folder.needed, claims, report.results)
        return False
    report.results.differences += file_differences("input", claims.inputs, rebuilt.issue.inputs)
    _examine(
        StoredFolder.of(files, absent),
        claims,
        report,
        results=carried.get(RESULTS),
        files={PDF: data},
        rebuilt=rebuilt,
        unreleased=unreleased,
    )
    if absent:
        report.notes.append(f"Could not check these withheld files, beyond their hashes: {listed(absent)}.")
    return True


def _report_unbuilt(error: ProjectError, needed: Collection[str], claims: Claims, answer: Answer) -> None:
    """Says why a PDF's project cannot be built. `needed` has the withheld files that the build asked for."""
    problems = list(map(str, error.problems))
    if needed:
        answer.notes += [
            "The attachments have the digests in the attached manifest.",
            f"Could not check the results or the pages: they need {listed(sorted(needed))}, withheld "
            "from the PDF. Get that from the issuer, and name the folder with --withheld.",
        ]
    elif claims.is_other_program:  # a later one may have keys that we do not know
        answer.notes += [
            "This uncdoc cannot build the attached project:",
            *problems,
            f"It was made by uncdoc {claims.version}. {how_to_install(claims.toolchain)}",
        ]
    else:
        answer.differences += ["The attached project cannot be built:", *problems]


def _supplied(root: Path | None, withheld: Mapping[str, str]) -> dict[str, bytes]:
    """The withheld files that a folder holds."""
    if root is None:
        return {}
    if not root.is_dir():
        raise refusal(
            Where(str(root), 0), "There is no such folder.", "Name the one that holds the withheld files."
        )
    folder = Folder(root)
    return {name: folder.read(name, Where(name)) for name in withheld if folder.exists(name, Where(name))}
