"""Reads the files of a folder, each against its model."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from uncdoc.errors import Invalid, Problems, Where, listed, nearest, quoted, refusal
from uncdoc.project.compositions import Composition, Gas, read_compositions, with_fractions
from uncdoc.project.dates import parse_date
from uncdoc.project.folder import PROJECT_FILE, Folder
from uncdoc.project.like import resolve_like
from uncdoc.project.raw import keys_at, laid_over, without
from uncdoc.project.spec.budget import BudgetSpec
from uncdoc.project.spec.certificate import CertificateSpec
from uncdoc.project.spec.comparison import ComparisonSpec
from uncdoc.project.spec.compliance import RegulationSpec
from uncdoc.project.spec.composition import CompositionSpec
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.project.spec.job import NominalPointSpec
from uncdoc.project.spec.project import ProjectSpec
from uncdoc.project.validate import Rejected, S, validate
from uncdoc.project.yaml_file import Keys, Text, read_yaml

YAML_NAME = re.compile(r"(?i)\.ya?ml$")
_NO_PROJECT = {"title": "Budget", "date": "2000-01-01"}
_FOR_ONE_BUDGET = ("title", "date", "references", "rounding", "accepted")


@dataclass(frozen=True)
class Project:
    """A project's files, each checked against its model, by kind and id."""

    folder: Folder
    spec: ProjectSpec
    budgets: Mapping[str, BudgetSpec]
    instruments: Mapping[str, InstrumentSpec] = field(default_factory=dict)
    certificates: Mapping[str, CertificateSpec] = field(default_factory=dict)
    comparisons: Mapping[str, ComparisonSpec] = field(default_factory=dict)
    regulations: Mapping[str, RegulationSpec] = field(default_factory=dict)
    # Each is evaluated as a budget, and stands under that budget's id here and in `budgets`.
    compositions: Mapping[str, Composition] = field(default_factory=dict)
    gases: Mapping[str, Mapping[str, Gas]] = field(default_factory=dict)  # by budget and input
    # What was reported as unreadable, so that nothing that names it is reported again:
    # `budgets/x` for a file, `budgets/x/name` for an input or constant.
    broken: frozenset[str] = frozenset()
    only: str = ""  # the one budget that was asked for, where the path was its file
    # The texts of shipped regulations that a released revision used, where they are no longer today's.
    editions: Mapping[str, str] = field(default_factory=dict)
    # The points that a job is to be measured at, by the id of the part.
    planned: Mapping[str, Sequence[NominalPointSpec]] = field(default_factory=dict)

    def fraction_named(self, target: str, chain: Sequence[str]) -> str:
        """The `budget.input` of a gas's fraction, such as `gas.C1`; nothing where the target is no fraction.

        The gas may be named by its input or by its composition. `chain` are the budgets in which to look.
        """
        *owners, key = target.split(".")
        found = set()
        for budget in chain:
            for gas in self.gases.get(budget, {}).values():
                is_named = owners in ([gas.name], [budget, gas.name], [gas.composition.name])
                if is_named and key in gas.composition.mixture.components:
                    found.add(f"{gas.composition.id}.{key}")
                elif owners in ([], [budget]) and key in gas.fractions:
                    found.add(f"{gas.composition.id}.{gas.fractions[key]}")
        is_own_input = len(owners) == 1 and owners[0] in chain and key in self.budgets[owners[0]].inputs
        if is_own_input and not self.budgets[owners[0]].inputs[key].origin:
            return ""
        if len(found) > 1:
            raise Invalid(
                f"{quoted(target)} may be of several gases.", f"Write {listed(sorted(found), 'or')}."
            )
        return found.pop() if found else ""

    def has_source(self, name: str) -> bool:
        """Whether a `source` may cite this name: a reference or a certificate."""
        return name in self.spec.references or name in self.certificates


class Reader:
    """Reads a project file by file, and carries on past a faulty one so that one run reports them all."""

    def __init__(self, folder: Folder, problems: Problems) -> None:
        self.folder = folder
        self.problems = problems
        self.broken: set[str] = set()

    def project(self, only: str = "", budget_folder: str = "budgets") -> Project:
        """The whole project, or with `only` one budget and what it needs."""
        spec = ProjectSpec.model_construct(title=_NO_PROJECT["title"], date=parse_date(_NO_PROJECT["date"]))
        with self.problems.at(Where(PROJECT_FILE)):
            if not only or self.folder.exists(PROJECT_FILE, Where(PROJECT_FILE)):
                spec = self.project_spec(_with_laboratory(self.read(PROJECT_FILE)), bool(only))
        files = self.listing(budget_folder)
        budgets = self.read_chain(files, only) if only else self.read_all(files, files, "budgets")
        project = Project(
            folder=self.folder,
            spec=spec,
            budgets=self.validated(BudgetSpec, budgets, "budgets"),
            instruments=self.load(InstrumentSpec, "instruments"),
            certificates=self.load(CertificateSpec, "certificates"),
            comparisons={} if only else self.load(ComparisonSpec, "comparisons"),
            regulations={} if only else self.load(RegulationSpec, "regulations"),
            broken=frozenset(self.broken),
            only=only,
        )
        return self.with_gases(project, unused_too=not only)

    def with_gases(self, project: Project, *, unused_too: bool = False) -> Project:
        """The project with the compositions that its budgets name, each as a budget that they draw on."""
        named: set[str] = set()
        for budget in project.budgets.values():
            named.update(entry.composition for entry in budget.inputs.values())
        if not (unused_too or any(named)):
            return project
        files = self.listing("compositions")
        wanted = [name for name in files if unused_too or name in named]
        raw = self.read_all(files, wanted, "compositions")
        analyses = self.validated(CompositionSpec, raw, "compositions")
        compositions = read_compositions(analyses, project.budgets, self.folder, self.broken, self.problems)
        budgets, gases = with_fractions(project.budgets, compositions, self.broken, self.problems)
        broken = project.broken | self.broken
        return replace(project, budgets=budgets, compositions=compositions, gases=gases, broken=broken)

    def project_spec(self, keys: Keys, for_one_budget: bool) -> ProjectSpec:
        """project.yaml without its faulty keys, which are reported, so that the others are still checked."""
        unwanted: set[str] = set()
        if for_one_budget:
            unwanted = ProjectSpec.model_fields.keys() - _FOR_ONE_BUDGET
        try:
            spec = validate(ProjectSpec, keys)
            if not unwanted:
                return spec
        except Rejected as rejected:
            self.problems.found += rejected.problems
            unwanted |= {str(path[0]) for path in rejected.paths if path}
        rest = without(keys, unwanted)
        for key, placeholder in _NO_PROJECT.items():
            rest.setdefault(key, Text(placeholder))
        return validate(ProjectSpec, rest)

    def read(self, name: str) -> Keys:
        """The keys of one YAML file."""
        return read_yaml(self.folder.read(name, Where(name)), name, self.problems)

    def listing(self, subfolder: str) -> dict[str, str]:
        """The names of a subfolder's YAML files, by id."""
        if not subfolder:
            return {
                path.stem: path.name
                for path in sorted(self.folder.root.iterdir())
                if YAML_NAME.search(path.name)
            }
        files: dict[str, str] = {}
        with self.problems.at(Where(subfolder, 0)):
            for name in self.folder.files(subfolder):
                stem = Path(name).stem
                if re.search(r"(?i)\.ya?ml\.txt$", name):
                    self.problems.add(
                        Where(name), "The file's name ends in .txt.", "Rename it to end in .yaml."
                    )
                elif YAML_NAME.search(name):
                    first = files.setdefault(stem, name)
                    if first != name:
                        self.problems.add(Where(name), f"{first} has the same id.", "Rename one of them.")
        return files

    def read_all(self, files: Mapping[str, str], ids: Iterable[str], kind: str) -> dict[str, Keys]:
        """The keys of the files with these ids. One that cannot be read is noted as broken."""
        raw = {}
        for name in ids:
            with self.problems.at(Where(files[name])):
                raw[name] = self.read(files[name])
            if name not in raw:
                self.broken.add(f"{kind}/{name}")
        return raw

    def read_chain(self, files: Mapping[str, str], only: str) -> dict[str, Keys]:
        """One budget and those that it draws on or copies."""
        if only not in files:
            raise refusal(
                Where(only, 0),
                f"{quoted(only)} cannot be a budget's id.",
                nearest(only, files) + "Rename it.",
            )
        raw: dict[str, Keys] = {}
        wanted = [only]
        for name in wanted:  # which grows
            raw |= self.read_all(files, [name], "budgets")
            for other in _named_budgets(raw.get(name, Keys())):
                if other in files and other not in wanted:
                    wanted.append(other)
        return raw

    def load(self, model: type[S], kind: str) -> dict[str, S]:
        """Every file of one subfolder as its model, by id."""
        files = self.listing(kind)
        return self.validated(model, self.read_all(files, files, kind), kind)

    def validated(self, model: type[S], raw: Mapping[str, Keys], kind: str) -> dict[str, S]:
        """Files' keys as their model, by id. One that does not fit is noted as broken."""
        specs = {}
        for name, keys in raw.items():
            with self.problems.at(keys.where):
                merged = resolve_like(name, raw) if "like" in model.model_fields else keys
                try:
                    specs[name] = validate(model, merged)
                except Rejected as rejected:
                    self.problems.found += rejected.problems
                    self.broken.add(f"{kind}/{name}")
                    rest = self.salvaged(name, merged, rejected) if kind == "budgets" else None
                    if rest:
                        specs[name] = validate(model, rest)
            if name not in specs:
                self.broken.add(f"{kind}/{name}")
        return specs

    def salvaged(self, name: str, keys: Keys, rejected: Rejected) -> Keys | None:
        """A budget without its faulty entries, so that its model can be checked in the same run."""
        rest = keys_at(keys, keys.where)
        for path in rejected.paths:
            key, *below = path or ("model",)
            entries = rest.get(str(key))
            if key in ("inputs", "constants") and below and isinstance(entries, Keys):
                rest[str(key)] = without(entries, [str(below[0])])
                self.broken.add(f"budgets/{name}/{below[0]}")
            elif key in ("model", "inputs", "constants"):
                return None
            elif key not in BudgetSpec.model_fields and isinstance(entries, Keys):
                return None  # a misspelt section may declare names
            else:
                rest.pop(str(key), None)
        return rest


def _with_laboratory(keys: Keys) -> Keys:
    """project.yaml with its `laboratory` copied into its `calibration`, whose certificate that issues too."""
    calibration = keys.get("calibration")
    if "laboratory" not in keys or not isinstance(calibration, Keys):
        return keys
    merged = laid_over(keys_at({"laboratory": keys["laboratory"]}, keys.where), calibration)
    return keys_at({**keys, "calibration": merged}, keys.where)


def _named_budgets(keys: Keys) -> list[str]:
    """The ids that a budget's keys name under `from` and `like`, whether or not they exist."""
    named = []
    inputs = keys.get("inputs")
    entries = inputs.values() if isinstance(inputs, Keys) else ()
    for entry in entries:
        if not isinstance(entry, Keys):
            continue
        for reading in (entry, entry.get("x_at"), entry.get("y_at")):
            if isinstance(reading, Keys):
                named.append(str(reading.get("from")).rpartition(".")[0])
    return [*named, str(keys.get("like"))]
