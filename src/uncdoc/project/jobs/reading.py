"""A job as a `Project`. Only the files that its results need are read, so no other is among its inputs."""

from collections.abc import Iterable
from pathlib import PurePosixPath

from uncdoc.errors import Problem, Problems, ProjectError, Where, nearest, quoted
from uncdoc.project import raw
from uncdoc.project.folder import PROJECT_FILE, Folder
from uncdoc.project.jobs.merging import merge, procedure_file
from uncdoc.project.jobs.places import PROCEDURES, job_file
from uncdoc.project.jobs.settings import apply_settings, at_laboratory_values, refuse_set_columns
from uncdoc.project.jobs.standards import Standards, days_under
from uncdoc.project.like import resolve_like
from uncdoc.project.reader import Project, Reader
from uncdoc.project.spec.budget import BudgetSpec
from uncdoc.project.spec.certificate import CertificateSpec
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.project.yaml_file import Keys

_KINDS = ("budgets", "instruments", "certificates", PROCEDURES)


def load_job(folder: Folder, problems: Problems) -> Project:
    """A job as a project. It raises where the job's own keys are unusable, since its files are then unknown."""
    own = Problems()
    try:
        with own.at(Where(job_file(folder.job))):
            return _JobReader(folder, own).job()
        raise ProjectError(own.found)
    finally:
        problems.found += own.found


class _JobReader(Reader):
    """Follows the names in a job and its procedure to budgets, instruments and certificates."""

    def __init__(self, folder: Folder, problems: Problems) -> None:
        super().__init__(folder, problems)
        self.misnamed = Problems()
        self.files = {kind: Reader(folder, self.misnamed).listing(kind) for kind in _KINDS}
        self.as_written: dict[str, dict[str, Keys]] = {"budgets": {}, "instruments": {}}

    def job(self) -> Project:
        """The project that the job, its procedure and the laboratory's files make together."""
        job = self.read(job_file(self.folder.job))
        where = job.key_place("procedure") if "procedure" in job else job.where
        procedure = self.read(procedure_file(job.get("procedure"), self.files[PROCEDURES], where))
        merged = merge(self.read(PROJECT_FILE), procedure, job, self.folder.job, self.problems)
        keys = merged.project
        calibration = raw.below(keys, "calibration")
        measured = _budgets_named(calibration, "output")
        self._check_outputs(calibration)
        if self.problems.found:
            self.project_spec(keys, for_one_budget=False)
            self.problems.raise_any()

        budgets = self._chain(measured)
        replaced = {}
        if not self.broken:
            replaced = apply_settings(merged.settings, budgets, measured, self.problems)
        scope = _scope(keys, calibration)
        for name, cmc in scope.items():
            if isinstance(cmc, Keys):
                chain = self._chain(_budgets_named(cmc, "output"))
                budgets = chain | budgets
                scope[name] = at_laboratory_values(raw.without(cmc, ["evidence"]), replaced, chain)
        named = raw.texts_under(calibration, "instrument")
        for budget in budgets.values():
            named += raw.texts_under(budget, "instrument")
        instruments = self._resolved("instruments", named)

        # Without 'calibrated', which is a finding, certificates are judged on the date of issue.
        days = days_under(calibration, "calibrated") or days_under(keys, "date")
        standards = Standards(self, self.files["certificates"], days)
        for name, budget in budgets.items():
            earlier = [] if name in measured else days_under(budget, "date")
            budgets[name] = standards.cited_in(budget, min(earlier, default=None))
        for name, instrument in instruments.items():
            instruments[name] = standards.cited_in(instrument)
        keys["calibration"] = standards.cited_in(calibration)
        if "cmc" in keys and isinstance(keys["cmc"], Keys):
            keys["cmc"] = standards.cited_in(scope)
        _keep_cited_references(keys, [*budgets.values(), *instruments.values(), *standards.read.values()])
        self.problems.found += filter(self._is_about_needed_file, self.misnamed.found)
        spec = self.project_spec(keys, for_one_budget=False)
        if spec.calibration and not self.broken:
            chains = {name: self._chain([name]) for name in measured}
            refuse_set_columns(merged.settings, spec.calibration, chains, self.problems)
        project = Project(
            folder=self.folder,
            spec=spec,
            budgets=self.validated(BudgetSpec, _by_id(budgets), "budgets"),
            instruments=self.validated(InstrumentSpec, _by_id(instruments), "instruments"),
            certificates=self.validated(CertificateSpec, _by_id(standards.read), "certificates"),
            broken=frozenset(self.broken),
            planned=merged.planned,
        )
        return self.with_gases(project)

    def _check_outputs(self, calibration: Keys) -> None:
        for output in raw.texts_under(calibration, "output"):
            budget = output.strip().rpartition(".")[0]
            if budget not in self.files["budgets"]:
                self.problems.add(
                    output.where,
                    f"{quoted(output)} is not the result of a budget.",
                    nearest(budget, self.files["budgets"]) + "Write it as budget.output.",
                )

    def _chain(self, first: Iterable[str]) -> dict[str, Keys]:
        """These budgets, and those that they draw on."""
        budgets: dict[str, Keys] = {}
        wanted = list(first)
        for name in wanted:  # which grows
            if name in budgets:
                continue
            found = self._resolved("budgets", [name])
            if found:
                budgets |= found
                wanted += _budgets_named(raw.below(found[name], "inputs"), "from")
        return budgets

    def _resolved(self, kind: str, names: Iterable[str]) -> dict[str, Keys]:
        """Files with the keys that they copy. One that is only copied is an input, but is not evaluated."""
        written = self.as_written[kind]
        resolved = {}
        for name in map(str.strip, names):
            copied = name
            while copied in self.files[kind] and copied not in written:
                found = self.read_all(self.files[kind], [copied], kind)
                if not found:
                    break
                written |= found
                copied = str(found[copied].get("like"))
            if name in written:
                with self.problems.at(written[name].where):
                    resolved[name] = raw.without(resolve_like(name, written), ["like"])
                if name not in resolved:
                    self.broken.add(f"{kind}/{name}")
        return resolved

    def _is_about_needed_file(self, problem: Problem) -> bool:
        """Whether a misnamed file has the id of one that was read."""
        kind = problem.where.file.partition("/")[0]
        name = PurePosixPath(problem.where.file.removesuffix(".txt")).stem
        return self.files.get(kind, {}).get(name) in self.folder.contents


def _by_id(files: dict[str, Keys]) -> dict[str, Keys]:
    return {str(name): files[name] for name in sorted(files)}


def _budgets_named(keys: Keys, key: str) -> list[str]:
    """The budget of each `budget.output` that stands under this key."""
    return [text.strip().rpartition(".")[0] for text in raw.texts_under(keys, key)]


def _scope(project: Keys, calibration: Keys) -> Keys:
    """The CMCs that the calibration names, and those of its outputs."""
    scope = raw.below(project, "cmc")
    wanted: set[str] = set(raw.texts_under(calibration, "cmc"))
    outputs = raw.texts_under(calibration, "output")
    if "cmc" not in calibration:
        wanted |= {name for name in scope if raw.below(scope, name).get("output") in outputs}
    return raw.only(scope, wanted)


def _keep_cited_references(project: Keys, files: list[Keys]) -> None:
    """Remove the references that neither the project's keys nor these files mention."""
    references = project.get("references")
    if isinstance(references, Keys):
        mentioned: set[str] = set()
        for keys in (raw.without(project, ["references"]), *files):
            mentioned.update(text.strip() for _, text in raw.texts(keys))
        project["references"] = raw.only(references, mentioned)
