"""Telling subtotals and totals from sources by their figures alone."""

from enum import Enum

from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.row_figures import RowFigures, SortedRows, adds_up, sources_follow
from uncdoc.authoring.spreadsheet.sheet import BudgetSheet
from uncdoc.authoring.spreadsheet.total_rows import expansion
from uncdoc.authoring.spreadsheet.totals import total_kind

_TELLING = 1.7  # digits of agreement that are hardly chance
_CERTAIN = 2.5  # digits that are no chance, even among the many sums that a plain list offers
_LONGEST_GROUP = 25  # of rows under one subtotal


class Trust(Enum):
    """How readily a row that equals the root sum of squares of others is taken to be their sum."""

    CAUTIOUS = "where its form or its label suggests it too"
    EAGER = "wherever the figures fit"
    NEVER = "only where a formula or a label says so"


class SumFinder:
    """Tells whether a row is a sum of others, when asked about each row from the top down.

    `found` has the sources so far, and takes the doubts. A plain list is a table with only names and
    uncertainties, where a total looks just like a source.
    """

    def __init__(self, sheet: BudgetSheet, trust: Trust, found: SortedRows) -> None:
        self.sheet = sheet
        self.trust = trust
        self.found = found
        self.sources = found.sources
        self.group = 0  # how many of the sources earlier subtotals cover
        self.details: set[int] = set()  # rows that are parts of a source above them

    def kind_of(self, current: RowFigures, below: list[RowFigures], labelled: str) -> str:
        """What a row is, if it is the root sum of squares of all above it, the last few, or the next few.

        `labelled` is what its label says. A row is *hinted* to be a sum by any such word in its label.
        """
        if self.trust is Trust.NEVER or current.figure is None:
            return ""
        quantified = [source for source in self.sources if source.shown and source.shown.number]
        hinted = bool(labelled) or (current.sounds_like_sum and not current.details)
        is_last = self._no_source_follows(current, below, labelled, hinted)
        is_within_reach = is_last or hinted or current.is_bare or len(quantified) <= _LONGEST_GROUP
        if is_within_reach and (len(quantified) > 1 or (quantified and hinted)):
            whole = adds_up(current.figure, quantified)
            if is_last and (kind := self._last_sum(current, below, whole, hinted)):
                return kind
            if not is_last and self._believes(current, whole, hinted):
                return "part"
        recent = self.sources[self.group :]
        runs = [recent[start:] for start in range(len(recent) - 1)][-_LONGEST_GROUP:]
        if self.group and len(recent) == 1 and (hinted or current.is_bare):
            runs = [recent]
        runs = [run for run in runs if len(run) < len(self.sources)]  # all of them were tried above
        digits = max((adds_up(current.figure, run) for run in runs), default=0)
        if self._believes(current, digits, hinted):
            return "part"
        return self._heads_group(current, below, hinted)

    def _no_source_follows(
        self, current: RowFigures, below: list[RowFigures], labelled: str, hinted: bool
    ) -> bool:
        """Whether the sources end above this row, going by the rows below it."""
        if sources_follow(below):
            return False
        if not current.is_bare and not hinted and not _only_coverage_follows(below):
            return False
        if self._sum_follows(below):
            return False
        # In a plain list, 'Pressure combined' ends the sources only if k, U or another total comes next.
        following = [other for other in below if other.has_amount]
        if current.is_bare or labelled or not hinted or not following or current.figure is None:
            return True
        return bool(total_kind(following[0].label, surely=False) or expansion(current.figure, below))

    def _believes(self, current: RowFigures, digits: float, hinted: bool) -> bool:
        """Whether a row is the sum that it equals to so many digits."""
        if not digits:
            return False
        if hinted or (current.is_bare and digits >= _TELLING) or (current.sounds_like_sum and digits > 1):
            return True
        if current.is_bare or digits >= _TELLING:
            self.found.suspects.append(f"Row {current.line} may be a source, or a sum of the rows beside it.")
        if current.is_bare:
            return True
        if current.details:
            return self.trust is Trust.EAGER and digits >= _TELLING
        return self.trust is Trust.EAGER or digits >= _CERTAIN

    def _last_sum(self, current: RowFigures, below: list[RowFigures], digits: float, hinted: bool) -> str:
        """The kind of the first row of the totals, which may be u, its square, or U. Nothing if it is none."""
        assert current.figure is not None
        k = expansion(current.figure, below)
        may_be_total = current.is_bare or not current.details
        is_expanded_below = k and may_be_total and digits > 1
        is_bare_sum = current.is_bare and digits >= _TELLING
        if digits and (hinted or is_expanded_below or is_bare_sum):
            return "combined"
        if hinted and total_kind(current.label, surely=False):
            return ""
        if may_be_total:
            stated = coverage_in(current.label)
            squares = adds_up(current.figure, self.sources, power=2)
            if squares and any(adds_up(other.figure, self.sources) for other in below):
                if not (current.is_bare or hinted or squares >= _CERTAIN):
                    self.found.dropped.append(current)
                return "squares"
            if stated and adds_up(current.figure, self.sources, factor=stated):
                return "expanded"
            if current.is_bare and k and any(coverage_in(other.label) for other in below):
                return "combined"  # and it differs
            if digits >= _TELLING or (digits and current.is_bare):
                self.found.doubts.append(f"Row {current.line} is taken as the total, and may be a source.")
                self.found.total_is_guessed = True
                return "combined"
            if current.is_bare and adds_up(current.figure, self.sources, factor=2) >= _TELLING:
                return "expanded"
        if digits >= _TELLING:
            self.found.suspects.append(f"Row {current.line} is taken as a source, and may be the total.")
        return ""

    def _sum_follows(self, below: list[RowFigures]) -> bool:
        """Whether a later row is a sum that takes the next rows. In a plain list only that shows them as sources."""
        for count in range(1, min(len(below), _LONGEST_GROUP)):
            if total_kind(below[count - 1].label, surely=False):
                return False
            between = below[:count]
            figure = below[count].figure
            if adds_up(figure, self.sources + between) >= _TELLING and not adds_up(figure, self.sources):
                return True
            if count > 1 and adds_up(figure, between) >= _TELLING:
                return True
        return False

    def _heads_group(self, current: RowFigures, below: list[RowFigures], hinted: bool) -> str:
        """The kind of a row that is the sum of the next few, or nothing.

        If it has a sensitivity and they have none, it is the input and they are not.
        """
        for count in range(2, min(len(below), _LONGEST_GROUP) + 1):
            parts = below[:count]
            reaches_next_sum = current.is_bare and any(part.is_bare for part in parts)
            if reaches_next_sum or not (parts[0].shown and parts[-1].shown):
                break
            are_indented = all(self._is_indented(part, current) for part in parts)
            are_lesser = current.details > max(part.details for part in parts) and all(
                part.is_bare for part in parts
            )
            parts_have_sensitivity = any(self.sheet.text(part.row, "sensitivity") for part in parts)
            if current.shown != current.standard and not parts_have_sensitivity:
                digits = adds_up(current.standard, parts)
                if digits >= _TELLING or (digits and (are_indented or self.trust is Trust.EAGER)):
                    self.details |= {part.row for part in parts}
                    return "source"
            digits = adds_up(current.shown, parts)
            goes_on = count < len(below) and adds_up(current.shown, below[: count + 1]) > digits
            if not goes_on and self._believes(current, digits, hinted or are_indented or are_lesser):
                is_whole = not self.sources and not any(other.shown for other in below[count:])
                return "leading" if is_whole and (digits >= _TELLING or hinted) else "part"
        return ""

    def _is_indented(self, part: RowFigures, parent: RowFigures) -> bool:
        block = self.sheet.block
        if part.line in block.grid.indented:
            return parent.line not in block.grid.indented
        source = self.sheet.index("source")
        starts_further_right = source is not None and not block.cell(part.row, source)
        return starts_further_right or part.label.startswith(("-", "–", "•", "·"))


def _only_coverage_follows(below: list[RowFigures]) -> bool:
    """Whether there is room for no more than k and U, and no row is labelled as the combined uncertainty."""
    figures = [other for other in below if other.has_amount]
    return len(figures) <= 2 and all(total_kind(other.label, surely=False) != "combined" for other in figures)
