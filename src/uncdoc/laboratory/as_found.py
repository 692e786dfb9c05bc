"""A job's project with a standard's figures as they were found at its next calibration."""

import copy
from dataclasses import replace
from typing import Any

from uncdoc.amounts.grammar import as_term
from uncdoc.errors import Invalid, listed
from uncdoc.evaluation.certificates.drift import as_found
from uncdoc.evaluation.certificates.results import CertificateResult, read_result
from uncdoc.evaluation.certificates.table import CalibrationPoint
from uncdoc.project.load import Project
from uncdoc.project.spec.certificate import PointSpec, PointsSpec, ResultSpec

_UNCERTAINTY = ("expanded", "standard", "k", "probability", "dof")


def results_as_found(laboratory: Project, certificate: str) -> dict[str, ResultSpec]:
    """A certificate's results as found, under the names of its results as left.

    Tables are read here and given as points, since a job does not have their files.
    """
    results = {}
    for name in laboratory.certificates[certificate].results:
        left = read_result(laboratory, certificate, name)
        found = as_found(left, laboratory)
        keys: dict[str, Any] = {"before_adjustment": ""}
        if found.points:
            points = [_as_typed(point) for point in found.points]
            keys["points"] = PointsSpec.model_construct(values=tuple(points))
        if not (found.sizes or found.size_text):
            keys |= _uncertainty_of(left)
        results[name] = found.spec.changed(**keys)
    return results


def _as_typed(point: CalibrationPoint) -> PointSpec:
    figures: dict[str, Any] = {key: as_term(figure) for key, figure in point.entries.items()}
    return PointSpec.model_construct(x=point.x, k=point.k, **figures)


def _uncertainty_of(left: CertificateResult) -> dict[str, Any]:
    """The keys of an uncertainty for figures as found that state none: that as left, or its table's largest."""
    keys = {key: getattr(left.spec, key) for key in _UNCERTAINTY if left.spec.gives(key)}
    if left.sizes:
        amount, divisor = max(left.sizes, key=lambda pair: pair[0].si_difference / pair[1])
        keys |= {"expanded": amount.text, "standard": None, "k": divisor}
    return keys


def with_results(job: Project, certificate: str, found: dict[str, ResultSpec], used: set[str]) -> Project:
    """The job with these results in its certificate. `used` are those that it is known to take."""
    spec = job.certificates[certificate]
    lacking = sorted(used - found.keys())
    if lacking:
        names = listed(f"'{name}'" for name in lacking)
        raise Invalid(f"The new certificate has no result {names}.", "Give its results the same names.")
    results = dict(spec.results)
    for name in spec.results.keys() & found.keys():
        results[name] = found[name]
        if spec.supersedes:
            # The drift that the job allowed for stays what its own history gave.
            earlier = f"as first found: {name}"
            results[earlier] = spec.results[spec.results[name].before_adjustment or name]
            results[name] = found[name].changed(before_adjustment=earlier)
    certificates = {**job.certificates, certificate: spec.changed(results=results)}
    # What a certificate states is cached by folder.
    return replace(job, folder=copy.copy(job.folder), certificates=certificates)
