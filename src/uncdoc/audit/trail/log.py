"""A project's revisions, with their chain checked."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from uncdoc.audit.trail.git import Repository
from uncdoc.audit.trail.past_records import check_against_git
from uncdoc.errors import Invalid, Problem, Problems, ProjectError, Where, listed, refusal
from uncdoc.project.folder import Folder
from uncdoc.project.jobs.places import is_job
from uncdoc.provenance.records import Sealed, ends_of, read_chain, record_files


@dataclass(frozen=True)
class Log:
    """A project's releases in order, with whatever breaks their chain."""

    chain: tuple[Sealed, ...]
    problems: tuple[Problem, ...]
    without_git: str  # why git's history was not consulted

    def as_text(self) -> str:
        """Each release, and a sentence on the state of the chain, for the terminal."""
        lines = []
        for sealed in self.chain:
            lines += [*_entry(sealed), ""]
        return "\n".join([*lines, self._conclusion()])

    def _conclusion(self) -> str:
        if self.problems:
            return "The chain of revisions is broken."
        count = len(self.chain)
        if count == 0:
            state = "There are no revisions"
        elif count == 1:
            state = "1 revision; the chain is intact"
        else:
            state = f"{count} revisions; the chain is intact"
        ends = [sealed.record.revision for sealed in ends_of(self.chain)]
        if len(ends) > 1:
            state = (
                f"{listed(ends)} were released on separate branches, which the next release joins. {state}"
            )
        if self.without_git:
            return f"{state}. {self.without_git} A removed last record would not show."
        return f"{state}, and git's history and tags agree."


def _entry(sealed: Sealed) -> list[str]:
    """The lines of the log for one release."""
    record = sealed.record
    heading = f"Revision {record.revision}, {record.date}"
    if record.author:
        heading += f", prepared by {record.author}"
    if record.approver:
        heading += f", approved by {record.approver}"
    lines = [heading]
    lines += [f"  {line}" for line in record.message.splitlines()]
    lines.append(f"  inputs {record.input_digest}")
    if record.outputs:
        lines.append(f"  record {sealed.seal}")
    else:
        lines.append(f"  record {sealed.seal} (the copy from its PDF, without output digests)")
    return lines


def read_log(root: Path) -> Log:
    """The releases of a project or a job, checked against each other and against git's history."""
    if not (root / "project.yaml").is_file() and not is_job(root):
        raise refusal(Where(str(root), 0), "There is no project here.", "Give a folder with a project.yaml.")
    folder = Folder(root)
    problems = Problems()
    chain = read_chain(folder, problems)
    held = {}
    with suppress(ProjectError, Invalid):  # `read_chain` has said why
        held = {name: folder.read(name, Where(name)) for name in record_files(folder)}
    without_git = "There is no git history to compare with."
    if repository := Repository.around(root):
        try:
            uncommitted = check_against_git(repository, held, problems)
            if repository.is_shallow:
                without_git = "This clone is shallow."
            elif uncommitted:
                without_git = f"Not committed: {listed(sorted(uncommitted))}."
            else:
                without_git = ""
        except Invalid as error:
            without_git = error.cause.rstrip(".") + "."
    return Log(tuple(chain), tuple(sorted(set(problems.found))), without_git)
