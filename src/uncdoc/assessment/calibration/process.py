"""The process that a certificate's global risks are found for."""

from collections.abc import Iterator
from dataclasses import replace

from uncdoc.amounts.questions import Usage, amount_findings
from uncdoc.assessment.calibration.conformity import with_global_risks
from uncdoc.assessment.calibration.results import CALIBRATION, CertifiedPoint
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.errors import Finding, Invalid, located
from uncdoc.evaluation.certificates.results import point_in
from uncdoc.evaluation.checks.sources import unknown_source
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.calculus import scalar
from uncdoc.project.load import Project
from uncdoc.project.spec.calibration import ConformitySpec, ProcessSpec


class Process:
    """A normal distribution of true results. `result` is the certificate's, with one value for each point."""

    def __init__(self, spec: ProcessSpec, output: Output, result: ResultAt) -> None:
        self.spec = spec
        self.unit = output.unit
        self.result = result
        with located(spec.at("mean")):
            mean = spec.mean
            # An error in °C is a difference, and so is its mean.
            given = mean if self.unit.scale else replace(mean, unit=mean.unit.as_interval())
            self.mean = point_in(given, self.unit, "The mean of the process")
        with located(spec.at("standard")):
            self.s = result.reader.read(spec.standard)

    def usage(self, index: int) -> Usage:
        """The standard deviation of the process, as it is used at one point."""
        values = {name: self.result.values[name][index] for name in self.s.other_names}
        return Usage(self.s, f"The standard deviation '{self.s.text}' of the process", self.mean, values)

    def assess(self, index: int, point: CertifiedPoint, rule: ConformitySpec) -> CertifiedPoint:
        """The point with its global risks."""
        s = float(self.s.at(scalar(self.mean), self.usage(index).values)) / self.unit.factor
        with located(self.spec.at("standard")):
            if not s > 0:
                raise Invalid(f"The process has no spread at {point.name}.", "Give an amount above zero.")
        return with_global_risks(point, rule, self.unit.from_si(self.mean), s)

    def findings(self, project: Project) -> Iterator[Finding]:
        """Findings about how the standard deviation is written, and about its source."""
        yield from amount_findings(self.usage(-1), self.spec.at("standard"), CALIBRATION)
        yield from unknown_source(
            project, "The process", self.spec.source, self.spec.at("source"), CALIBRATION
        )
