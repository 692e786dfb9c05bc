"""Do a dossier's pages show its results? In full where they can be rebuilt, and otherwise result by result."""

import json
import math
import re
from collections.abc import Mapping

from uncdoc.audit.verify import first_release
from uncdoc.audit.verify.answers import Answer, Verification
from uncdoc.audit.verify.certificate_xml import XmlCheck
from uncdoc.audit.verify.claims import Claims
from uncdoc.audit.verify.conformity import ConformityCheck
from uncdoc.audit.verify.first_release_rows import row_differences
from uncdoc.audit.verify.outputs import FileComparison, shortened
from uncdoc.audit.verify.pages import foreign_additions, is_repaginated
from uncdoc.audit.verify.printed import Printed, printed_markup, printed_pdf, squeezed, workbook_numbers
from uncdoc.audit.verify.results import Reference
from uncdoc.audit.verify.stated import StatedCheck
from uncdoc.audit.verify.table_rows import tables_of
from uncdoc.audit.verify.tables import TableCheck
from uncdoc.audit.verify.translated import as_english
from uncdoc.audit.verify.working import given_text, working_figures
from uncdoc.errors import Invalid, listed
from uncdoc.provenance.manifest import HTML, MANIFEST, PDF, RESULTS
from uncdoc.provenance.origin import how_to_install
from uncdoc.provenance.records import read_record
from uncdoc.provenance.snapshots.snapshot import Snapshot
from uncdoc.report.languages import language_of
from uncdoc.report.pdf import PANGO_HELP

_DISGUISES = {
    "a script": rb"(?i)<script",
    "hidden text": rb"""(?i)<\w[^<>]{0,200}(\shidden[\s=>]|style=["'][^<>]{0,200}(display:\s*none|visibility:))""",
    "a style that prints a figure": rb"""(?i)[{;]\s*content:\s*["'][^"'\\]{0,40}\d""",
}
_LAYOUT = ("weasyprint", "pango", "harfbuzz")


def check_pages(
    claims: Claims, results: bytes, files: Mapping[str, bytes], reference: Reference, report: Verification
) -> bool:
    """Answers the third question for these files. Gives whether every one was compared whole with its rebuild."""
    answer = report.pages
    rebuilt = reference.rendered.files
    comparison = FileComparison(claims, {RESULTS: results}, rebuilt)
    is_released = report.file.word == "yes"
    is_other_wording = claims.is_other_program or reference.scattered
    in_part = []
    for name, data in files.items():
        if name == RESULTS and (is_other_wording or report.results.differences):
            continue
        if name not in rebuilt and name != PDF and not is_other_wording:
            answer.differences.append(f"{name}: the inputs give no such output")
            continue
        differences = None  # where there is no rebuilt file to compare it with
        if name in rebuilt:
            differences = comparison.differences(name, data, rebuilt[name])
        # Equal text is not equal looks, and the claim of another version must not excuse the rest.
        is_other_pdf = name == PDF and data != rebuilt.get(name)
        is_text_only = is_other_pdf and claims.differs_in("uncdoc", "uncdoc-source")
        if differences == [] and not is_text_only:
            continue
        may_break_otherwise = name == PDF and claims.differs_in(*_LAYOUT)
        if may_break_otherwise and differences and not is_released and not is_other_wording:
            may_break_otherwise = is_repaginated(data, rebuilt[name])
        if differences and not is_other_wording and not may_break_otherwise:
            answer.differences += differences
        elif name != MANIFEST:
            in_part.append(name)
            answer.differences += _in_part(name, data, claims, reference, report)
    if not in_part:
        answer.found = "yes"
        if not answer.differences:
            answer.notes.append(_agreement(files, rebuilt, other_toolchain=bool(comparison.versions)))
        return True
    # The record's hash vouches for whatever on the pages is not a result or a verdict.
    answer.found = "yes" if is_released and reference.agrees else "partly"
    _note_what_was_checked(in_part, claims, reference, answer)
    return False


def _note_what_was_checked(in_part: list[str], claims: Claims, reference: Reference, answer: Answer) -> None:
    """Says how far these files were checked, and how to check them in full."""
    if PDF in in_part and PDF not in reference.rendered.files and not claims.is_other_program:
        answer.notes.append(f"Could not check the pages of {PDF} in full. {PANGO_HELP}")
    checked = (
        "every stated result and verdict" if reference.agrees else "the stated results against its manifest"
    )
    if answer.unmatched:
        answer.notes.append(
            "What could not be matched may be an edit. Do not rely on it until that is settled."
        )
    answer.notes.append(
        f"Checked {checked} in {listed(in_part)}; not the wording, the other figures or the looks."
    )
    if claims.is_other_program:
        answer.notes.append(
            f"It was made by another uncdoc, {claims.version}, which can check it in full. "
            f"{how_to_install(claims.toolchain)}"
        )


def _in_part(name: str, data: bytes, claims: Claims, reference: Reference, report: Verification) -> list[str]:
    """The wrong results and verdicts in a file that cannot be compared whole with its rebuild."""
    unmatched: list[str] = []
    try:
        if name == PDF:
            found = foreign_additions(data) + _on_pages(printed_pdf(data), claims, reference, unmatched)
        elif name == HTML:
            found = _disguises(data, reference)
            found += _on_pages(printed_markup(data), claims, reference, unmatched)
        elif not reference.agrees:
            found = []
        elif name not in reference.rendered.files:
            found = []
            unmatched.append("this uncdoc makes no such file from these inputs")
        elif name.endswith(".xlsx"):
            found = _in_workbook(data, reference.rendered.files[name], reference)
        else:
            found = _in_xml(data, reference.rendered.files[name], claims, reference, unmatched)
    except Invalid as error:
        found = [error.cause.rstrip(".")]
    if not found:
        report.pages.unmatched += shortened(
            name, [f"{name}: could not be matched: {one}" for one in unmatched]
        )
    return [f"{name}: altered: {text}" for text in found]


def _disguises(html: bytes, reference: Reference) -> list[str]:
    """Markup that shows other figures than the text has, unless the project's own templates put it there."""
    own = reference.rendered.files[HTML]
    return [
        f"it has {kind}"
        for kind, pattern in _DISGUISES.items()
        if re.search(pattern, html) and not re.search(pattern, own)
    ]


def _on_pages(pages: Printed, claims: Claims, reference: Reference, unmatched: list[str]) -> list[str]:
    """The wrong results and verdicts in a document's text. What is only doubtful is added to `unmatched`."""
    rendered = reference.rendered
    figures = rendered.issue.snapshot.results if reference.agrees else claims.snapshot.results
    today = printed_markup(rendered.files[HTML])
    language = language_of(rendered.dossier.project)
    check = StatedCheck(
        pages=as_english(pages, language),
        results=json.loads(rendered.files[RESULTS]),
        figures=figures,
        own=claims.snapshot,
        earlier=_earlier(claims, reference),
        today=as_english(today, language),
        today_agrees=reference.agrees,
        is_scattered=reference.scattered,
        working=working_figures(rendered),
        given=given_text(rendered),
        has_prefixes=claims.version != first_release.VERSION,
    )
    found = check.differences()
    digest = claims.input_digest[:12]
    if digest in check.today.text and digest not in squeezed(pages.text):
        found.append(f"no page has the digest of its inputs, {digest}")
    if not reference.agrees:
        return found
    if claims.version == first_release.VERSION:
        found += first_release.first_release_differences(pages, check.results, claims.snapshot, check.earlier)
        # A project's own templates may lay out the tables otherwise.
        if not any(name.startswith("templates/") and name.endswith(".html") for name in claims.inputs):
            found += row_differences(pages, check.results, _spreads(reference))
    unmatched += check.unplaced()
    found += _in_tables(check, claims, unmatched)
    return found + _on_conformity(pages, today, claims, reference, unmatched)


def _spreads(reference: Reference) -> list[float]:
    """For each point of a certificate, how far its runs lie apart along the abscissa."""
    certificate = reference.rendered.dossier.calibration.certificate
    if not certificate:
        return []
    spreads = []
    for part in certificate.parts:
        spreads += [point.spread for point in part.points]
    return spreads


def _in_tables(stated: StatedCheck, claims: Claims, unmatched: list[str]) -> list[str]:
    """The rows of tables that are wrong. A table in an unknown form is added to `unmatched`."""
    check = TableCheck(stated.pages, stated.today, is_layout_known=claims.version == first_release.VERSION)
    todays = tables_of(stated.results, stated.today, with_prefixes=True)
    its_own = tables_of(stated.results, stated.today, with_prefixes=stated.has_prefixes)
    for table, as_printed in zip(todays, its_own, strict=True):
        check.add(table, as_printed)
    unmatched += dict.fromkeys(check.unmatched)
    return list(dict.fromkeys(check.differences))


def _earlier(claims: Claims, reference: Reference) -> list[Snapshot]:
    """The results and verdicts of the revisions before the dossier's own."""
    records = [read_record(data, name).record for name, data in reference.rendered.issue.records.items()]
    return [record.snapshot for record in records if record.revision != claims.revision]


def _on_conformity(
    pages: Printed, today: Printed, claims: Claims, reference: Reference, unmatched: list[str]
) -> list[str]:
    """The wrong sentences on conformity. They are only `unmatched` where the version's wording is not known."""
    dossier = reference.rendered.dossier
    results = json.loads(reference.rendered.files[RESULTS])
    check = ConformityCheck(dossier, language_of(dossier.project), results, _earlier(claims, reference))
    if claims.version == first_release.VERSION:
        return list(check.unknown(pages, today))
    unmatched += dict.fromkeys([*check.unknown(pages, today), *check.displaced(pages, today)])
    return []


def _in_xml(
    data: bytes, rebuilt: bytes, claims: Claims, reference: Reference, unmatched: list[str]
) -> list[str]:
    check = XmlCheck(data, rebuilt)
    unmatched += check.unmatched()
    found = list(check.differences())
    return found + _on_conformity(printed_markup(data), printed_markup(rebuilt), claims, reference, unmatched)


def _in_workbook(data: bytes, rebuilt: bytes, reference: Reference) -> list[str]:
    """The results that today's workbook has, and this one lacks."""
    held = workbook_numbers(data)
    expected = workbook_numbers(rebuilt)
    found = []
    for result, figure in reference.rendered.issue.snapshot.results.items():
        wanted = [number for number in (figure.value, figure.U) if _holds(expected, number, figure.U)]
        if not all(_holds(held, number, figure.U) for number in wanted):
            found.append(f"it does not have the figures of {result}, {figure.statement}")
    return found


def _holds(numbers: list[float], x: float, U: float) -> bool:
    """Whether one of the numbers is x, but for what is negligible beside U."""
    return any(math.isclose(number, x, rel_tol=1e-12, abs_tol=1e-6 * U) for number in numbers)


def _agreement(files: Mapping[str, bytes], rebuilt: Mapping[str, bytes], *, other_toolchain: bool) -> str:
    """A note on how closely a dossier that passes agrees: in its bytes, or only in its content."""
    unequal = [name for name in sorted(files) if name != MANIFEST and files[name] != rebuilt.get(name)]
    sentences = []
    if unequal:
        if other_toolchain:
            sentences.append("The same inputs and numbers, under another toolchain.")
        else:
            sentences.append("The same inputs and numbers, but for last bits that no printed digit shows.")
        sentences.append(f"Compared by content, not by bytes: {listed(unequal)}.")
        if PDF in unequal:
            sentences.append("For the PDF that means the pages' text, not their looks.")
    else:
        if other_toolchain:
            sentences.append("The same inputs and numbers.")
        identical = sorted(name for name in files if name != MANIFEST or files[name] == rebuilt[name])
        sentences.append(f"Identical bytes when rebuilt: {listed(identical)}.")
    return " ".join(sentences)
