"""What identifies one issue of a document, and what its PDF carries."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace

from uncdoc.assessment.compliance.editions import edition_of_version, is_genuine
from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.json_values import json_bytes, strict
from uncdoc.errors import Problems, Where
from uncdoc.project.folder import Folder
from uncdoc.provenance.manifest import MANIFEST, RESULTS, combined_digest, digests, manifest
from uncdoc.provenance.records import Record, Sealed, read_chain, records_before
from uncdoc.provenance.snapshots.capture import capture
from uncdoc.provenance.snapshots.snapshot import Snapshot
from uncdoc.provenance.snapshots.verdicts import verdict_differences
from uncdoc.provenance.withholding import withheld_inputs
from uncdoc.report.views.common import VerdictLine
from uncdoc.report.views.identity import Identity


@dataclass(frozen=True)
class Issue:
    """One issue of a document, draft or released, with all that its manifest and its PDF record."""

    identity: Identity
    inputs: Mapping[str, str]  # the digest of each input file
    snapshot: Snapshot
    records: Mapping[str, bytes]  # that the document rests on
    folder: Folder
    release: Record | None = None  # the one that it is
    same_inputs: Record | None = None  # the latest release of these inputs, whatever its results

    def manifest(self, outputs: Mapping[str, bytes]) -> bytes:
        """The bytes of manifest.json, for these output files."""
        of_issue = {
            "revision": None if self.identity.draft else self.identity.revision,
            "revisions": digests(self.records),
            "withheld": self.identity.withheld,
            "snapshot": asdict(self.snapshot),
        }
        return json_bytes(strict(manifest(self.inputs, outputs) | of_issue))

    def attachments(self, results: bytes) -> dict[str, bytes]:
        """The files that the PDF carries. They are the same whichever other formats are built."""
        withheld = set(self.identity.withheld)
        files = {name: self.folder.read(name, Where(name)) for name in self.inputs if name not in withheld}
        return {**files, **self.records, RESULTS: results, MANIFEST: self.manifest({RESULTS: results})}


def issue_of(
    dossier: Dossier,
    inputs: Mapping[str, str],
    verdicts: Sequence[VerdictLine],
    records: Collection[str] | None = None,
) -> Issue:
    """The issue that these inputs make: the release that they match, or else a draft.

    `records` names the only records to go by, as when a dossier is checked after a later release.
    """
    project = dossier.project
    spec = project.spec
    problems = Problems()
    snapshot = capture(dossier, inputs, verdicts)
    chain = read_chain(project.folder, problems)
    if records is not None:
        chain = [sealed for sealed in chain if sealed.record.file in records]
    withheld = withheld_inputs(project, inputs, problems)
    for name in {MANIFEST, RESULTS} & inputs.keys():
        problems.add(Where(name), "The PDF attaches its own file of this name.", "Move this one into data/.")
    problems.raise_any()
    identity = Identity(combined_digest(inputs), spec.revision, spec.author, spec.approver, withheld=withheld)
    issue = Issue(identity=identity, inputs=inputs, snapshot=snapshot, records={}, folder=project.folder)
    return _with_history(issue, chain, dossier) if chain else issue


def _with_history(issue: Issue, chain: list[Sealed], dossier: Dossier) -> Issue:
    """The issue with the releases up to its own. Later ones are left out, so that its bytes never change."""
    # Imported here, so that a project without revisions does not wait for them.
    from uncdoc.provenance.differences.difference import compare
    from uncdoc.provenance.history import change_tables, release_view

    draft = issue.identity
    snapshot = issue.snapshot

    # A later uncdoc may give other figures or verdicts for the same inputs. Nobody has approved those.
    with_same_inputs = [sealed for sealed in reversed(chain) if sealed.record.input_digest == draft.digest]
    own = None
    for sealed in with_same_inputs:
        stored = sealed.record.snapshot
        if same_results(stored, snapshot) and not verdict_differences(stored, dossier):
            own = sealed
            break
    earlier = records_before(own.record, chain) if own else chain
    identity = replace(draft, history=tuple(release_view(sealed.record) for sealed in earlier))
    records = {sealed.record.file: sealed.data for sealed in earlier}
    if own:
        record = own.record
        snapshot = record.snapshot
        records[record.file] = own.without_outputs()
        identity = replace(
            identity,
            revision=record.revision,
            author=record.author,
            approver=record.approver,
            draft=False,
            history=(*identity.history, release_view(record)),
        )
    if earlier:
        last = earlier[-1].record
        identity = replace(
            identity, since=last.revision, changes=change_tables(compare(last.snapshot, snapshot))
        )
    release = own.record if own else None
    same_inputs = with_same_inputs[0].record if with_same_inputs else None
    return replace(issue, identity=identity, records=records, release=release, same_inputs=same_inputs)


def same_results(then: Snapshot, now: Snapshot) -> bool:
    """Whether two snapshots have the same results, but for the last bits."""
    from uncdoc.provenance.differences.difference import same_figure

    names = then.results | now.results
    return all(same_figure(then.results.get(name), now.results.get(name)) for name in names)


def editions_used(snapshot: Snapshot, version: str, names: Iterable[str]) -> dict[str, str]:
    """The texts of these shipped regulations that a snapshot was judged by, if uncdoc has really held them."""
    texts = {name: snapshot.regulations.get(name) or edition_of_version(name, version) for name in names}
    return {name: text for name, text in texts.items() if is_genuine(name, text)}
