"""Whether a laboratory's results in a comparison bear out its CMC."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from uncdoc.assessment.comparisons.outcomes import Comparison, Equivalence
from uncdoc.project.spec.cmc import EvidenceSpec

Bearing = Literal["supports", "discrepant", "inconclusive", "reference", "larger", "coarse", "outside"]

BEARINGS: Mapping[Bearing, str] = {
    "supports": "supports the claim",
    "discrepant": "discrepant",
    "inconclusive": "inconclusive: the transfer standard was not stable enough",
    "reference": "not tested: the laboratory gave the reference value",
    "larger": "consistent, but at a larger uncertainty than the claim",
    "coarse": "consistent, but U(d) is more than twice the claim",
    "outside": "outside the range of the CMC",
}


@dataclass(frozen=True)
class Tested:
    """One result of the laboratory, and how it bears on the claim."""

    result: Equivalence
    own: float  # the laboratory's U (k = 2) that agreement bears out, in the comparison's unit
    claim: float  # the CMC at that point, likewise; NaN outside the scope
    bearing: Bearing


@dataclass(frozen=True)
class Evidence:
    """All the laboratory's results in one comparison."""

    spec: EvidenceSpec
    comparison: Comparison
    results: tuple[Tested, ...]

    def having(self, bearing: Bearing) -> list[Tested]:
        """The results that bear on the claim in this way."""
        return [tested for tested in self.results if tested.bearing == bearing]

    @property
    def inside(self) -> int:
        """The number of results that lie in the CMC's range."""
        return sum(not math.isnan(tested.claim) for tested in self.results)

    @property
    def verdict(self) -> str:
        """How the comparison as a whole bears on the claim."""
        if self.having("discrepant"):
            return "discrepant"
        count = len(self.having("supports"))
        if not count:
            return "does not test the claim"
        return "supports" if count == self.inside else "supports in part"
