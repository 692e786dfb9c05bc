"""The Python API. It imports the engine on first use, so that commands start quickly."""

from __future__ import annotations

import copy
import math
import os
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uncdoc.errors import Finding, Problems, first_of, nearest
from uncdoc.pipeline import building
from uncdoc.pipeline.building import FORMATS, Built
from uncdoc.pipeline.cache import NO_CACHE, Cache
from uncdoc.pipeline.opening import opened

if TYPE_CHECKING:
    from pandas import DataFrame

    from uncdoc.api.extracts import Extracts
    from uncdoc.api.notebook import Summary
    from uncdoc.project.load import Project as Loaded

__all__ = ["Built", "Project", "Result", "Results", "build", "evaluate", "jobs", "load"]


@dataclass(frozen=True)
class Project:
    """A project, or one budget file, that has been read."""

    path: Path
    title: str
    budgets: tuple[str, ...]
    _loaded: Loaded = field(repr=False)


@dataclass(frozen=True, repr=False)
class Result:
    """One output of a budget, unrounded and in its own unit. A notebook shows it with its budget table."""

    value: float
    unit: str
    u: float
    dof: float
    k: float
    U: float
    statement: str
    _entry: dict[str, Any] = field(repr=False)
    _inputs: dict[str, Any] = field(repr=False, compare=False)
    _summary: Summary = field(repr=False, compare=False)

    @property
    def U_relative(self) -> float:
        """U as a fraction of the value's magnitude, or of the absolute temperature. NaN for a value of zero."""
        relative: float | None = self._entry["U_relative"]
        return math.nan if relative is None else relative

    def table(self, *, all_terms: bool = False) -> DataFrame:
        """The budget: one row for each component. `all_terms` adds the covariances and second-order terms."""
        from uncdoc.api.frames import budget_frame, component_rows, further_rows

        rows = component_rows(self._entry, self._inputs)
        if all_terms:
            rows += further_rows(self._entry, self._summary.second_order)
        return budget_frame(rows)

    def sweep(self) -> DataFrame:
        """One row for each point of the sweep; the swept inputs are the columns `at.<name>`."""
        from uncdoc.api.frames import sweep_frame

        return sweep_frame(self._entry)

    def __repr__(self) -> str:
        summary = self._summary
        name = f"{summary.name} at nominal values" if summary.is_nominal else summary.name
        return f"<Result {name}: {self.statement}, k = {summary.k}{_open_note(summary.findings)}>"

    def _repr_html_(self) -> str:
        from uncdoc.api.notebook import result_html

        return result_html(self._summary)


@dataclass(frozen=True, repr=False)
class Results:
    """All that a project gives. Index it with "budget.output"; iterating over it gives those names."""

    findings: tuple[Finding, ...]
    _json: dict[str, Any] = field(repr=False)
    _extracts: Extracts = field(repr=False, compare=False)

    @cached_property
    def _outputs(self) -> dict[str, dict[str, Any]]:
        outputs = {}
        for name, budget in self._json["budgets"].items():
            for key, entry in budget["outputs"].items():
                outputs[f"{name}.{key}"] = entry
        return outputs

    def __iter__(self) -> Iterator[str]:
        return iter(self._outputs)

    def __getitem__(self, name: str) -> Result:
        if name not in self._outputs:
            raise KeyError(f"There is no result '{name}'. {nearest(str(name), self._outputs)}".strip())
        entry = self._outputs[name]
        budget = name.rpartition(".")[0]
        return Result(
            value=entry["value"],
            unit=entry["unit"],
            u=entry["u"],
            dof=entry["dof"] or math.inf,
            k=entry["k"],
            U=entry["U"],
            statement=entry["statement"],
            _entry=entry,
            _inputs=self._json["budgets"][budget]["inputs"],
            _summary=self._extracts.summary(name),
        )

    def totals(self, name: str | None = None) -> DataFrame:
        """One row for each period of each total, or of the one that is named."""
        from uncdoc.api.rows import TotalRow

        return self._frame(TotalRow, "total", name, noun="total")

    def certificate_points(self, part: str | None = None) -> DataFrame:
        """One row for each point of the calibration certificate, or of the part that is named."""
        from uncdoc.api.rows import PointRow

        return self._frame(PointRow, "part", part, noun="certificate part")

    def cmcs(self, name: str | None = None) -> DataFrame:
        """One row for each range, or each cell of a matrix, of each CMC or of the one that is named."""
        from uncdoc.api.rows import CmcRow

        return self._frame(CmcRow, "cmc", name, noun="CMC")

    def comparisons(self, name: str | None = None) -> DataFrame:
        """One row for each laboratory at each point of each comparison, or of the one that is named."""
        from uncdoc.api.rows import EquivalenceRow

        return self._frame(EquivalenceRow, "comparison", name, noun="comparison")

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        return copy.deepcopy(self._json)

    def _frame(self, kind: type, column: str, name: str | None, noun: str) -> DataFrame:
        from uncdoc.api.frames import chosen, frame

        return frame(kind, chosen(self._extracts.rows(kind), column, name, noun))

    def __repr__(self) -> str:
        names = first_of(list(self), 6) or "no budgets"
        return f"<Results of {self._extracts.title!r}: {names}{_open_note(self.findings)}>"

    def _repr_html_(self) -> str:
        from uncdoc.api.notebook import results_html

        summaries = [self._extracts.summary(name) for name in self]
        return results_html(self._extracts.title, self._extracts.paragraphs(), summaries, self.findings)


def _open_note(findings: Iterable[Finding]) -> str:
    """The end of a repr that names the open findings, or nothing."""
    codes = sorted({finding.code for finding in findings if not finding.accepted})
    return f"; open findings: {', '.join(codes)}" if codes else ""


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project's folder, a job's, or one budget file. Raises `ProjectError` with every problem in its files."""
    from uncdoc.project.load import load_project

    problems = Problems()
    loaded = load_project(opened(Path(path)), problems)
    problems.raise_any()
    budgets = (loaded.only,) if loaded.only else tuple(loaded.budgets)
    return Project(path=Path(path), title=loaded.spec.title, budgets=budgets, _loaded=loaded)


def evaluate(project: Project | str | os.PathLike[str], *, monte_carlo: bool = False) -> Results:
    """Evaluate every budget. `monte_carlo` adds the check that a build makes."""
    from uncdoc.api.extracts import Extracts
    from uncdoc.pipeline import evaluating
    from uncdoc.report.results_json import results_json

    source = project._loaded if isinstance(project, Project) else Path(project)
    dossier = evaluating.evaluate(source, monte_carlo)
    return Results(dossier.findings, results_json(dossier), Extracts(dossier))


def jobs(laboratory: Project | str | os.PathLike[str]) -> DataFrame:
    """A laboratory's register, as it now is on disk: one row for each job. Nothing is evaluated."""
    from uncdoc.api.frames import frame
    from uncdoc.api.rows import JobRow, job_rows

    root = building.project_root(_path_of(laboratory))
    return frame(JobRow, list(job_rows(root)))


def build(
    project: Project | str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    formats: Collection[str] = FORMATS,
    cache: bool = True,
) -> Built:
    """Write the dossier of the project, as it now is on disk, to `out` or to build/<name>."""
    if not formats or not set(formats) <= set(FORMATS):
        raise ValueError(f"formats must be a list of some of {FORMATS}")
    folder = None if out is None else Path(out)
    store = Cache.of_user() if cache else NO_CACHE
    return building.build(_path_of(project), folder, formats, store, progress=lambda step: None)


def _path_of(project: Project | str | os.PathLike[str]) -> Path:
    return project.path if isinstance(project, Project) else Path(project)
