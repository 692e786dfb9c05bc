"""Which certificates a standard's new calibration puts in doubt (ISO/IEC 17025, 7.10)."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Invalid, Problems, ProjectError, Where, listed, nearest, quoted, refusal
from uncdoc.laboratory.as_found import results_as_found, with_results
from uncdoc.laboratory.register import JobEntry, State, read_jobs
from uncdoc.pipeline.evaluating import evaluate
from uncdoc.project.folder import PROJECT_FILE, Folder
from uncdoc.project.jobs.places import job_folder, require_laboratory
from uncdoc.project.load import Project, load_project
from uncdoc.project.reader import Reader
from uncdoc.project.spec.certificate import CertificateSpec, ResultSpec
from uncdoc.provenance.kept import last_release

_ROUNDING = 1e-9  # of a shift, so that one of exactly 1 does not exceed 1 by its last bit


@dataclass(frozen=True)
class PointChange:
    """One point of a certificate, as it was stated and with the standard as found."""

    name: str
    unit: str
    value: float
    U: float
    new_value: float
    verdict: str
    new_verdict: str

    @property
    def shift(self) -> float:
        """How far the value moves, as a multiple of the U that was stated."""
        change = abs(self.new_value - self.value)
        if self.U:
            return change / self.U
        return math.inf if change else 0.0

    @property
    def verdict_changed(self) -> bool:
        """Whether the statement of conformity would be another."""
        return self.verdict != self.new_verdict

    @property
    def calls_for_action(self) -> bool:
        """Whether the verdict changes, or the value moves by more than U."""
        return self.verdict_changed or self.shift > 1 + _ROUNDING


@dataclass(frozen=True)
class AffectedJob:
    """A job that takes figures from the standard's earlier certificate."""

    job: JobEntry
    points: tuple[PointChange, ...]

    @property
    def shift(self) -> float:
        """The largest shift of any of its points."""
        return max(point.shift for point in self.points)

    @property
    def changed_verdicts(self) -> list[PointChange]:
        """The points whose statement of conformity would be another."""
        return [point for point in self.points if point.verdict_changed]

    @property
    def calls_for_action(self) -> bool:
        """Whether any of its points calls for action."""
        return any(point.calls_for_action for point in self.points)

    def as_json(self) -> Json:
        """The job's entry in the output of `impact --json`."""
        changes = []
        for point in self.changed_verdicts:
            changes.append({"point": point.name, "was": point.verdict, "now": point.new_verdict})
        shift = self.shift if math.isfinite(self.shift) else None
        return {"shift": shift, "verdict_changed": bool(changes), "verdicts": changes, **self.job.as_json()}


@dataclass(frozen=True)
class JobToReview:
    """A job that may rest on the standard, but whose shift cannot be computed."""

    job: JobEntry
    reason: str
    is_faulty: bool = False  # it could not be evaluated at all


@dataclass(frozen=True)
class Impact:
    """What follows for a laboratory's jobs from one new certificate."""

    laboratory: Project
    certificate: str
    superseded: str
    affected: tuple[AffectedJob, ...]
    review: tuple[JobToReview, ...]

    @property
    def calls_for_action(self) -> bool:
        """Whether any job calls for action."""
        return any(job.calls_for_action for job in self.affected)

    @property
    def is_incomplete(self) -> bool:
        """Whether a certificate that has been issued could not be evaluated again."""
        return any(entry.is_faulty and entry.job.state is not State.DRAFT for entry in self.review)

    def as_json(self) -> Json:
        """The output of `impact --json`."""
        found: Json = {"jobs": {affected.job.number: affected.as_json() for affected in self.affected}}
        if self.review:
            found["review"] = {
                entry.job.number: {"reason": entry.reason, **entry.job.as_json()} for entry in self.review
            }
        return found


def assess_impact(root: Path, certificate: str) -> Impact:
    """Each job that rests on the certificate before this one, evaluated again with the standard as found."""
    require_laboratory(root)
    laboratory = _standards(root, certificate)
    superseded = laboratory.certificates[certificate].supersedes
    found = results_as_found(laboratory, certificate)
    affected, review = [], []
    for job in read_jobs(root, Problems()):
        try:
            outcomes = list(_outcomes(job, superseded, found))
        except (ProjectError, Invalid) as error:
            cause = str(error).partition("\n")[0]
            outcomes = [JobToReview(job, f"It cannot be evaluated. {cause}", is_faulty=True)]
        for outcome in outcomes:
            if isinstance(outcome, AffectedJob):
                affected.append(outcome)
            else:
                review.append(outcome)
    return Impact(
        laboratory=laboratory,
        certificate=certificate,
        superseded=superseded,
        affected=tuple(affected),
        review=tuple(review),
    )


def _standards(root: Path, name: str) -> Project:
    """The laboratory with only this certificate and the one before it, so that no other fault stops a recall."""
    problems = Problems()
    reader = Reader(Folder(root), problems)
    files = Reader(reader.folder, Problems()).listing("certificates")
    if name not in files:
        remedy = nearest(name, files) + "Give the name of a file in certificates/, without .yaml."
        raise refusal(Where(name, 0), f"There is no certificate {quoted(name)}.", remedy)
    specs = reader.validated(CertificateSpec, reader.read_all(files, [name], "certificates"), "certificates")
    problems.raise_any()
    older = specs[name].supersedes
    if older not in files or older == name:
        raise refusal(
            specs[name].at("supersedes"),
            f"'{name}' supersedes no certificate of this laboratory, so there is no earlier work to evaluate.",
            "Give the id of the new certificate, and name the previous one in it with 'supersedes'.",
        )
    specs |= reader.validated(
        CertificateSpec, reader.read_all(files, [older], "certificates"), "certificates"
    )
    problems.raise_any()
    lenient = Reader(reader.folder, Problems())
    spec = lenient.project_spec(lenient.read(PROJECT_FILE), for_one_budget=False)
    return Project(folder=reader.folder, spec=spec, budgets={}, certificates=specs)


def _outcomes(
    job: JobEntry, superseded: str, found: dict[str, ResultSpec]
) -> Iterator[AffectedJob | JobToReview]:
    """What follows for one job: nothing, its shifts, or a reason to review it by hand.

    A job that takes the standard's figures, and also rests on it through another standard, gets both.
    """
    problems = Problems()
    project = load_project(last_release(job_folder(job.path)), problems)
    if superseded not in project.certificates and not project.broken:
        return
    problems.raise_any()
    stated = evaluate(project)
    register = stated.traceability.register
    if not register[superseded].live:
        return  # it is only the history of the certificate that was used
    job = _as_certified(job, project)
    used = _results_taken(stated, superseded)
    points = _changes(stated, evaluate(with_results(project, superseded, found, used)))
    reasons = []
    if used or any(point.shift for point in points):
        yield AffectedJob(job, points)
    elif register[superseded].uses:
        reasons.append("Its budget cites the standard, but types its own figures.")
    between = []
    for name, spec in project.certificates.items():
        if superseded in spec.traceable_to and register[name].live:
            between.append(quoted(name))
    if between:
        reasons.append(
            f"It rests on the standard through {listed(between)}, whose figures cannot be evaluated again. "
            "Calibrate that standard anew, and assess the impact of its new certificate."
        )
    if reasons:
        yield JobToReview(job, " ".join(reasons))


def _as_certified(job: JobEntry, project: Project) -> JobEntry:
    """The job with what its certificate says, since the procedure or the job's file may have been edited."""
    calibration = project.spec.calibration
    job = replace(job, issued=project.spec.date)
    if calibration and calibration.customer:
        job = replace(job, customer=" ".join(calibration.customer.name.split()))
    if calibration and calibration.item:
        job = replace(job, item=calibration.item.description, serial=calibration.item.serial)
    return job


def _results_taken(dossier: Dossier, certificate: str) -> set[str]:
    """The names of a certificate's results that a job's budgets or runs take figures from."""
    taken = set()
    for state in dossier.evaluation.engine.nominal.values():
        for item in state.budget.inputs.values():
            stated = item.certified.stated if item.certified else None
            if item.coefficient:
                stated = item.coefficient.curve.stated
            if stated and stated.certificate == certificate:
                taken.add(stated.name)
    for _, point in _points(dossier):
        named = {name.strip() for name in re.split("[+;]", point.get("standards", ""))}
        taken |= named & dossier.project.certificates[certificate].results.keys()
    return taken


def _changes(stated: Dossier, again: Dossier) -> tuple[PointChange, ...]:
    """Each point as it was stated, beside the same point evaluated again."""
    before = dict(_points(stated))
    after = dict(_points(again))
    if before.keys() != after.keys():
        raise Invalid(
            "With the figures as found, its runs fall into other points.", "Name them with 'point'."
        )
    changes = []
    for key, point in before.items():
        change = PointChange(
            name=point["name"],
            unit=point["unit"],
            value=point["value"],
            U=point["U"],
            new_value=after[key]["value"],
            verdict=_verdict(point),
            new_verdict=_verdict(after[key]),
        )
        changes.append(change)
    return tuple(changes)


def _points(dossier: Dossier) -> Iterator[tuple[object, Json]]:
    """Each point as in results.json, after a key. It is known by its runs, since its place may move."""
    calibration = dossier.calibration.as_json()["calibration"]
    for point in calibration["points"]:
        part = point.get("part", "")
        table = calibration["parts"][part] if part else calibration
        stage = f"{point['stage']} adjustment" if point["stage"] else ""
        name = ", ".join(filter(None, (part, _place(point, table["against"]), stage)))
        key = (part, point["stage"], *point["lines"])
        yield key, point | {"name": name, "unit": table["unit"]}


def _place(point: Json, against: Any) -> str:
    if not against or point["at"] is None:
        return f"point {point['point']}"
    return f"{point['at']:.6g} {against['unit']}"


def _verdict(point: Json) -> str:
    return str(point["conformity"]["outcome"]) if point["conformity"] else "not judged"
