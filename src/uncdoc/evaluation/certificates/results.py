"""Finds and reads the result of a certificate that a file names."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from uncdoc.amounts.grammar import Said
from uncdoc.errors import Invalid, ProjectError, Where, listed, located, nearest, quoted, refusal
from uncdoc.evaluation.certificates.comparable import common_unit, in_unit, point_in
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.evaluation.certificates.table import read_points
from uncdoc.evaluation.certificates.tabulated import with_table
from uncdoc.expression.units import Quantity
from uncdoc.project.folder import Folder
from uncdoc.project.load import Project
from uncdoc.project.spec.certificate import FIGURE_KEYS, ResultSpec, given_keys

__all__ = ["CertificateResult", "common_unit", "find_result", "point_in", "read_result"]


def find_result(project: Project, target: str, where: Where) -> CertificateResult:
    """The result named `certificate` or `certificate.result`."""
    # An id may hold dots itself, so the longest one is tried first.
    dots = [index for index, character in enumerate(target) if character == "."]
    for cut in (len(target), *reversed(dots)):
        name = target[:cut]
        result = target[cut + 1 :]
        if f"certificates/{name}" in project.broken:
            raise ProjectError([])  # that file's own problems say why
        if name in project.certificates:
            with located(where):
                return read_result(project, name, _result_name(project, name, result))
    raise refusal(
        where,
        f"There is no certificate {quoted(target)}.",
        nearest(target, project.certificates) + "Give the name of a file in certificates/, without .yaml.",
    )


def _result_name(project: Project, certificate: str, name: str) -> str:
    """The name of the result that is meant. It may be left out where the certificate has only one."""
    results = project.certificates[certificate].results
    if name in results:
        return name
    if not name and len(results) == 1:
        return next(iter(results))
    if not results:
        raise Invalid(
            f"The certificate '{certificate}' has no results to take.",
            "Add 'results' to it, or cite it with 'source:' and give the uncertainty here.",
        )
    options = listed((f"{certificate}.{key}" for key in results), "or")
    if name:
        raise Invalid(f"The certificate '{certificate}' has no result {quoted(name)}.", f"Write {options}.")
    raise Invalid(f"The certificate '{certificate}' has several results.", f"Write {options}.")


_READ: WeakKeyDictionary[Folder, dict[tuple[str, str], CertificateResult]] = WeakKeyDictionary()


def read_result(project: Project, certificate: str, name: str) -> CertificateResult:
    """One result of a certificate. Each is read once, however many inputs use it."""
    known = _READ.setdefault(project.folder, {})
    spec = project.certificates[certificate].results[name]
    if (certificate, name) in known:
        return known[certificate, name]
    stated = CertificateResult(certificate, name, spec)
    with located(spec.where):
        _refuse_shares_of_names(spec)
        if spec.points:
            points = read_points(spec.points, project.folder)
            stated = with_table(stated, points)
        else:
            stated = _with_figure(stated)
    if spec.range:
        with located(spec.at("range")):
            stated = _with_range(stated, spec.range)
    known[certificate, name] = stated
    return stated


def _refuse_shares_of_names(spec: ResultSpec) -> None:
    figures = [spec.correction, spec.error]
    if spec.points and spec.points.values:
        for point in spec.points.values:
            figures += [point.correction, point.error, point.expanded, point.standard]
    for figure in figures:
        if figure and figure.said is Said.NAME:
            raise Invalid(
                f"{quoted(figure.text)} is a percentage of something that the certificate does not give.",
                "Write it as a quantity, or as a percentage 'of reading'.",
            )


def _with_figure(stated: CertificateResult) -> CertificateResult:
    """The result with its one value, correction or error, if it states any."""
    keys = given_keys(stated.spec, FIGURE_KEYS)
    if not keys:
        return stated
    key = keys[0]
    figure: Quantity = getattr(stated.spec, key)
    y = figure.si if key == "value" else figure.si_difference
    return replace(stated, figure=key, unit=figure.unit, y=np.array([y]))


def _with_range(stated: CertificateResult, ends: tuple[Quantity, ...]) -> CertificateResult:
    """The result with the range that it states for itself."""
    unit = stated.span[0].unit if stated.span else common_unit(list(ends))
    low, high = (point_in(end, unit, f"The end {quoted(end.text)}") for end in ends)
    if low > high:
        raise Invalid("The range starts above its end.", "Write [lowest, highest].")
    if stated.spec.against == "reference" and stated.points:  # the readings at its ends are inside too
        references = np.array([point_in(point.x, unit, "The point") for point in stated.points])
        below, above = np.interp([low, high], references, stated.x - references).tolist()
        low += min(below, 0)
        high += max(above, 0)
    return replace(stated, span=(in_unit(low, unit), in_unit(high, unit)))
