"""One entry for each certificate: what it states, its scan, and what rests on it."""

from dataclasses import dataclass

from uncdoc.assessment.json_values import Json
from uncdoc.assessment.traceability.chain import Chain, Parent
from uncdoc.assessment.traceability.uses import Citation
from uncdoc.errors import Invalid, Problems, located, quoted
from uncdoc.evaluation.certificates.drift import as_found
from uncdoc.evaluation.certificates.results import CertificateResult, read_result
from uncdoc.evaluation.certificates.sizes import figure_unit
from uncdoc.expression.numbers import split_number
from uncdoc.project.load import Project
from uncdoc.project.spec.certificate import CertificateSpec


@dataclass(frozen=True)
class RegisterEntry:
    """One certificate, with its place in the chain."""

    id: str
    spec: CertificateSpec
    parents: tuple[Parent, ...]
    uses: tuple[Citation, ...]
    results: tuple[str, ...]  # that rest on it, directly or through the certificates below it
    stated: tuple[CertificateResult, ...]
    sha256: str  # of its scan
    superseded_by: str
    live: bool
    grounded: bool

    def as_json(self) -> Json:
        """The certificate in results.json."""
        spec = self.spec
        days = {"calibrated": spec.calibration_date, "issued": spec.issued, "valid_until": spec.valid_until}
        return {
            "number": spec.number or None,
            "issuer": spec.issuer or None,
            "item": spec.item or None,
            "illustrative": spec.illustrative,
            **{key: day.isoformat() if day else None for key, day in days.items()},
            "traceable_to": [parent.name for parent in self.parents],
            "complete": self.grounded,
            "superseded_by": self.superseded_by or None,
            "file": spec.file or None,
            "sha256": self.sha256 or None,
            "results": {stated.name: _stated_json(stated) for stated in self.stated},
            "supports": self.results,
        }


def _stated_json(stated: CertificateResult) -> Json:
    unit = figure_unit(stated)
    entry: Json = {"kind": stated.figure or None, "unit": unit.text if stated.figure else None}
    figures = [float(f"{y:.13g}") if stated.figure else None for y in unit.from_si(stated.y)]
    if not stated.points:
        return entry | {"figure": figures[0], "uncertainty": stated.size_text or None}
    points = []
    for index, (point, figure) in enumerate(zip(stated.points, figures, strict=True)):
        uncertainty = stated.sizes[index][0].text if stated.sizes else stated.size_text or None
        points.append({"at": point.x.text, "figure": figure, "uncertainty": uncertainty})
    return entry | {"points": points}


def register_entry(name: str, project: Project, chain: Chain, problems: Problems) -> RegisterEntry:
    """The entry of one certificate. Problems in its results and with its scan are reported."""
    spec = project.certificates[name]
    stated = []
    sha256 = ""
    for key, result in spec.results.items():
        with problems.at(result.where):
            stated.append(read_result(project, name, key))
            as_found(stated[-1], project)
            _check_uncertainty(stated[-1])
    where = spec.at("file")
    with problems.at(where):
        if spec.file and project.folder.exists(spec.file, where):
            sha256 = project.folder.digest(spec.file, where)
    return RegisterEntry(
        id=name,
        spec=spec,
        parents=chain.parents[name],
        uses=tuple(chain.uses[name]),
        results=tuple(chain.names(chain.resting[name])),
        stated=tuple(stated),
        sha256=sha256,
        superseded_by=chain.successors.get(name, ""),
        live=name in chain.live,
        grounded=name in chain.grounded,
    )


def _check_uncertainty(stated: CertificateResult) -> None:
    """Refuse a negative uncertainty. A result that no input takes is still printed, and is checked nowhere else."""
    if stated.size_text and not stated.size_text.startswith(("=", "Q")):
        with located(stated.spec.at("expanded" if stated.spec.expanded else "standard")):
            if split_number(stated.size_text.removeprefix("±").removeprefix("+/-").removeprefix("+-"))[0] < 0:
                raise Invalid(
                    f"The amount {quoted(stated.size_text)} is negative.", "Give it without a sign."
                )
