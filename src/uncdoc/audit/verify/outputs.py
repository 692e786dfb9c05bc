"""A dossier's files held against those that its inputs give here."""

import json
from collections.abc import Mapping
from typing import Any

from uncdoc.audit.carried import carried_files
from uncdoc.audit.verify.claims import REBUILD, Claims, file_differences
from uncdoc.audit.verify.markup import Leeway, page_differences, pair_key, xml_differences
from uncdoc.audit.verify.pages import pdf_differences
from uncdoc.audit.verify.workbooks import workbook_differences
from uncdoc.errors import Invalid, ProjectError
from uncdoc.provenance.differences.numbers import JsonComparison
from uncdoc.provenance.manifest import HTML, MANIFEST, PDF, RESULTS, digests
from uncdoc.provenance.snapshots.snapshot import read_json

_MOST = 12  # differences named in one file
_BY_MEANING = ("toolchain", "templates", "outputs")  # keys of a manifest that are checked on their own


class FileComparison:
    """Compares a dossier's files with the rebuilt ones.

    Bytes may differ only for a reason: another toolchain, or last bits that the results show.
    A manifest can claim either, so the reason only changes how files are compared, never whether they are.
    """

    def __init__(self, claims: Claims, held: Mapping[str, bytes], rebuilt: Mapping[str, bytes]) -> None:
        self.claims = claims
        self.versions = claims.other_versions()
        self.last_bits: set[tuple[float, float]] = set()
        self.numbers = []  # the differences in results.json
        if RESULTS in held:
            self.numbers = self._json(held[RESULTS], rebuilt[RESULTS])
        pairs = frozenset(pair_key(*pair) for pair in self.last_bits)
        relative, negligible = _cell_tolerances(json.loads(rebuilt[RESULTS]))
        self.leeway = Leeway(
            version=claims.version, relative=relative, negligible=negligible, last_bits=pairs
        )

    @property
    def may_differ_in_bytes(self) -> bool:
        """Whether there is a reason for other bytes: another toolchain, or other last bits in the results."""
        return bool(self.versions or self.last_bits)

    def differences(self, name: str, held: bytes, rebuilt: bytes) -> list[str]:
        """How one of the dossier's files differs from its rebuild, a line for each difference."""
        if held == rebuilt:
            return []
        found = self._by_meaning(name, held, rebuilt)
        if not found and not self.may_differ_in_bytes and name != MANIFEST:
            found = ["its bytes are not those that the inputs give, though the toolchain is the same"]
        kind = "numbers differ" if name == RESULTS and self.numbers else "altered"
        return shortened(name, [f"{name}: {kind}: {text}" for text in found])

    def _by_meaning(self, name: str, held: bytes, rebuilt: bytes) -> list[str]:
        if name == RESULTS:
            return self.numbers
        if name == MANIFEST:
            return self._json(held, rebuilt, _BY_MEANING)
        if name == PDF:
            return pdf_differences(held, rebuilt, self.leeway) + self._attachments(held, rebuilt)
        if name.endswith(".xlsx"):
            return workbook_differences(held, rebuilt, self.leeway)
        if name == HTML:
            return page_differences(held, rebuilt, self.leeway)
        return xml_differences(held, rebuilt, self.leeway)

    def _json(self, held: bytes, rebuilt: bytes, without: tuple[str, ...] = ()) -> list[str]:
        try:
            held_json = read_json(held, "", REBUILD)
        except ProjectError as error:
            return [error.problems[0].cause.rstrip(".")]
        rebuilt_json = json.loads(rebuilt)
        for side in (held_json, rebuilt_json):
            if isinstance(side, dict):
                for key in without:
                    side.pop(key, None)
        comparison = JsonComparison(held_json, rebuilt_json, later_version=self.claims.is_other_program)
        self.last_bits |= comparison.last_bits
        return comparison.differences

    def _attachments(self, held: bytes, rebuilt: bytes) -> list[str]:
        try:
            carried = carried_files(held, may_be_bare=True)
            expected = carried_files(rebuilt, may_be_bare=True)
        except Invalid as error:
            return [error.cause.rstrip(".")]
        found = []
        for name, without in ((RESULTS, ()), (MANIFEST, _BY_MEANING)):
            if name in carried and name in expected:
                differences = self._json(carried.pop(name), expected.pop(name), without)
                found += [f"in its {name}, {text}" for text in differences]
        return found + file_differences("attachment", digests(expected), digests(carried))


def shortened(name: str, lines: list[str]) -> list[str]:
    """The first few lines about a file, and a count of the rest."""
    if len(lines) <= _MOST:
        return lines
    return [*lines[:_MOST], f"{name}: and {len(lines) - _MOST} more"]


def _cell_tolerances(results: dict[str, Any]) -> tuple[float, float]:
    """The relative tolerance of a cell, and the magnitude that is negligible in one.

    A cell does not say how many of its digits matter, so the project's finest result decides.
    """
    outputs = []
    for budget in results["budgets"].values():
        outputs += budget["outputs"].values()
    finest = min((output["U_relative"] for output in outputs if output["U_relative"]), default=1.0)
    least = min([1.0, *(output["U"] for output in outputs if output["U"])])
    return max(1e-15, min(1e-9, 1e-4 * finest)), 1e-6 * least
