"""A job laid over its procedure and its laboratory, as the keys of one project.yaml."""

from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.errors import Problems, Where, located, nearest, quoted, refusal
from uncdoc.findings.traceability import MOVED
from uncdoc.project import raw
from uncdoc.project.folder import JOBS, relative_name
from uncdoc.project.spec.base import one_or_many
from uncdoc.project.spec.calibration import CalibrationSpec
from uncdoc.project.spec.job import DocumentKeys, JobSpec, NominalPointSpec, ProcedureSpec, SheetSpec
from uncdoc.project.validate import Rejected, S, validate
from uncdoc.project.yaml_file import Items, Keys, Text

# The other keys of project.yaml belong to the laboratory's own dossier.
_OF_THE_DOSSIER = (
    *("title", "subtitle", "date", "number", "revision", "order", "laboratory"),
    *("requirements", "totals", "station"),
)
_ADDED_UP = ("accepted", "withhold")
_OFF_FOR_A_JOB = ("annex", "attachments")


@dataclass(frozen=True)
class Merged:
    """A job's keys as those of a project, and the values that it sets in the budgets."""

    project: Keys
    settings: Keys
    planned: dict[str, tuple[NominalPointSpec, ...]]  # by part


def own_keys(model: type[S], keys: Keys, problems: Problems) -> S | None:
    """What a procedure or a job holds besides the keys of `calibration`, if that is in order."""
    known = [*model.model_fields, *calibration_keys()]
    for key in keys:
        if key not in known:
            remedy = f"{nearest(key, known)}The keys are: {', '.join(known)}."
            problems.add(keys.key_place(key), f"{quoted(key)} is not a known key here.", remedy)
    with problems.at(keys.where):
        return validate(model, raw.only(keys, model.model_fields))
    return None


def calibration_keys() -> list[str]:
    """The keys of `calibration`, as a file spells them."""
    return [field.alias or name for name, field in CalibrationSpec.model_fields.items()]


def calibration_of(keys: Keys) -> Keys:
    """The keys of `calibration` in a procedure or a job."""
    calibration = raw.only(keys, calibration_keys())
    for name, part in raw.below(calibration, "parts").items():
        if isinstance(part, Keys):
            parts = raw.below(calibration, "parts")
            calibration["parts"] = raw.keys_at(
                {**parts, name: raw.without(part, SheetSpec.model_fields)}, parts.where
            )
    return calibration


def check_procedure(keys: Keys, problems: Problems) -> None:
    """Report what is wrong with a procedure whatever its jobs add."""
    own_keys(ProcedureSpec, keys, problems)
    try:
        validate(CalibrationSpec, calibration_of(keys))
    except Rejected as rejected:
        problems.found += rejected.of_given_keys


def merge(laboratory: Keys, procedure: Keys, job: Keys, number: str, problems: Problems) -> Merged:
    """The keys of a job laid over those of its procedure and of the laboratory's project.yaml."""
    if "calibration" in laboratory:
        raise refusal(
            laboratory.key_place("calibration"),
            "Every job's PDF can carry project.yaml, so it must not hold a calibration of its own.",
            "Make this calibration a job too.",
        )
    common = own_keys(ProcedureSpec, procedure, problems)
    own_keys(JobSpec, job, problems)
    if common:
        _require_needs(common, job, problems)
    project = raw.without(laboratory, _OF_THE_DOSSIER)
    project["title"] = raw.text_at("Calibration certificate", job.where)
    project["number"] = raw.text_at(number, job.where)
    _drop_recalls(project)
    for keys in (procedure, job):
        project = _with_document_keys(project, keys)
    project.update(raw.only(job, ["date"]))
    calibration = raw.only(laboratory, ["laboratory"])
    for key in _OFF_FOR_A_JOB:
        if key in calibration_keys():
            calibration[key] = raw.text_at("false", job.where)
    for keys in (procedure, job):
        own = _with_paths(calibration_of(keys), number, is_shared=keys is procedure)
        calibration = raw.laid_over(calibration, own)
    project["calibration"] = calibration
    settings = raw.laid_over(raw.below(procedure, "set"), raw.below(job, "set"))
    return Merged(raw.keys_at(project, job.where), settings, _planned(calibration, procedure, job, problems))


def _planned(
    calibration: Keys, procedure: Keys, job: Keys, problems: Problems
) -> dict[str, tuple[NominalPointSpec, ...]]:
    """The points to measure, by part. A job's replace the procedure's, and a part's the common ones."""
    planned = {}
    for part in raw.below(calibration, "parts") or [""]:
        of_job = raw.below(raw.below(job, "parts"), part)
        of_procedure = raw.below(raw.below(procedure, "parts"), part)
        for keys in (of_job, of_procedure, job, procedure):
            if "points" in keys:
                with problems.at(keys.where):
                    planned[str(part)] = tuple(validate(SheetSpec, raw.only(keys, ["points"])).points)
                break
    return planned


def _drop_recalls(project: Keys) -> None:
    """Remove the acceptance of a standard's move: its reason may name customers, and no job has that finding."""
    if entries := project.get("accepted"):
        kept = Items(
            entry for entry in one_or_many(entries) if MOVED.code not in raw.texts_under(entry, "code")
        )
        kept.where = entries.where
        project["accepted"] = kept


def _require_needs(procedure: ProcedureSpec, job: Keys, problems: Problems) -> None:
    given = raw.below(job, "set")
    where = job.key_place("set") if "set" in job else job.where
    for name in procedure.needs:
        if not any(_is_same_name(name, key) for key in given):
            problems.add(
                where,
                f"The procedure needs {quoted(name)}, and the job does not set it.",
                f"Add it with its unit: 'set: {{{name}: …}}'.",
            )


def _is_same_name(first: str, second: str) -> bool:
    """Whether they are equal, or one is `name` and the other `budget.name`."""
    return first in (second, second.rpartition(".")[2]) or second == first.rpartition(".")[2]


def _with_document_keys(project: Keys, keys: Keys) -> Keys:
    """The project's keys with what a procedure or a job says about the document."""
    own = raw.only(keys, DocumentKeys.model_fields)
    if own.get("title", "") is None:
        del own["title"]
    for key in _ADDED_UP:
        if own.get(key) and project.get(key):
            both = Items([*one_or_many(project[key]), *one_or_many(own[key])])
            both.where = own.key_place(key)
            own[key] = both
    return raw.laid_over(project, own)


def _with_paths(calibration: Keys, number: str, *, is_shared: bool) -> Keys:
    """The keys with each file named from the laboratory's folder.

    A file is the job's own, unless a procedure names it under data/.
    """

    def from_laboratory(path: raw.KeyPath, text: Text) -> str:
        if path[-1] != "file":
            return text
        with located(text.where):
            name = relative_name(text)
        if is_shared and name.startswith("data/"):
            return name
        return f"{JOBS}/{number}/{name}"

    return raw.rewritten(calibration, from_laboratory)


def procedure_file(name: object, files: Mapping[str, str], where: Where) -> str:
    """The file of the procedure that a job names."""
    if not isinstance(name, str):
        raise refusal(where, "The job names no procedure.", "Add 'procedure:' and the id of one.")
    if name.strip() not in files:
        raise refusal(
            where,
            f"There is no procedure {quoted(name)}.",
            nearest(name, files) + "Give the name of a file in procedures/, without .yaml.",
        )
    return files[name.strip()]
