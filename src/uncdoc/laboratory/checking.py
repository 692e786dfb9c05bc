"""Check a laboratory's procedures, and the jobs that are still to be released."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from uncdoc.assessment.dossier import assess
from uncdoc.errors import Finding, Problems, ProjectError, Where
from uncdoc.evaluation.evaluate import evaluate_project
from uncdoc.laboratory.amendments import replacement_findings
from uncdoc.laboratory.register import JobEntry, State, read_jobs
from uncdoc.pipeline.cache import Cache
from uncdoc.pipeline.evaluating import Trials
from uncdoc.project.folder import Folder
from uncdoc.project.jobs.merging import check_procedure
from uncdoc.project.jobs.places import PROCEDURES, job_file
from uncdoc.project.load import load_project
from uncdoc.project.reader import Reader
from uncdoc.provenance.withholding import withheld_inputs


@dataclass(frozen=True)
class CheckedJob:
    """A job's findings, or why it has none."""

    number: str
    findings: tuple[Finding, ...] = ()
    error: ProjectError | None = None


def check_procedures(root: Path, problems: Problems) -> None:
    """Add the faults of each of the laboratory's procedures to `problems`."""
    reader = Reader(Folder(root), problems)
    files = reader.listing(PROCEDURES)
    for keys in reader.read_all(files, files, PROCEDURES).values():
        check_procedure(keys, problems)


def check_jobs(root: Path) -> Iterator[CheckedJob]:
    """The outcome of checking each job that has not been released as it now is."""
    unreadable = Problems()
    jobs = read_jobs(root, unreadable)
    with tempfile.TemporaryDirectory() as scratch:
        trials = Trials(Cache(Path(scratch)))  # jobs that set the same values reuse the trials
        for job in jobs:
            if job.state not in (State.RELEASED, State.REPLACED):
                yield _checked(root, job, jobs, trials, unreadable)


def _checked(
    root: Path, job: JobEntry, jobs: Sequence[JobEntry], trials: Trials, unreadable: Problems
) -> CheckedJob:
    """One job, evaluated and assessed. `unreadable` has the problems that reading the register met."""
    problems = Problems()
    if job.state is State.UNREADABLE:
        its_folder = job_file(job.number).rpartition("/")[0] + "/"
        problems.found += [
            problem for problem in unreadable.found if problem.where.file.startswith(its_folder)
        ]
    with problems.at(Where(job_file(job.number), 0)):
        problems.raise_any()
        project = load_project(Folder(root, job.number), problems)
        dossier = assess(project, evaluate_project(project, problems, trials), problems)
        problems.raise_any()
        withheld_inputs(project, project.folder.input_digests(), problems)
        problems.raise_any()
        return CheckedJob(job.number, (*dossier.findings, *replacement_findings(project, jobs)))
    return CheckedJob(job.number, error=ProjectError(problems.found))
