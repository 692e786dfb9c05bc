"""The table of a calibration's runs: its columns, stages and series."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, model_validator

from uncdoc.errors import Invalid, listed
from uncdoc.project.spec.base import (
    Figure,
    Flag,
    Many,
    PlainText,
    QuantityText,
    Spec,
    UnitName,
)

# For an editor: these keys may be divided between the calibration and its parts, so neither must have them all.
DIVISIBLE = ConfigDict(json_schema_extra=lambda schema: schema.pop("required", None))


def _named_columns(raw: Any) -> Any:
    """A list of names as columns. `columns: [N, t]` says that the headings are the inputs' names."""
    names = [raw] if isinstance(raw, str) else raw
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return {name: name for name in names}
    return raw


class ColumnSpec(Spec):
    """A column of the table of runs."""

    shorthand = "column"

    column: PlainText
    """The heading of the column."""
    unit: UnitName | None = None
    """Its unit, where the file does not give it."""


class StageSpec(Spec):
    """Where the runs before or after adjustment are found."""

    shorthand = "name"

    name: PlainText = ""
    """The laboratory's word for this stage: in the column 'stage', or else the name of its sheet."""
    file: PlainText = ""
    """The file of this stage, where it has one of its own."""


class SeriesSpec(Spec):
    """Rising and falling series of indications, and the budget's names for the figures that they give."""

    rising: Many[ColumnSpec]
    """The columns of the rising series, in the order of measurement."""
    falling: Many[ColumnSpec] = ()
    """The columns of the falling series, each of which follows the rising one of the same place."""
    mean: PlainText
    """The input or constant that takes the mean indication."""
    hysteresis: PlainText = ""
    """The constant that takes the mean difference between falling and rising."""
    repeatability: PlainText = ""
    """The constant that takes the largest difference between series of one direction."""
    reproducibility: PlainText = ""
    """The constant that takes the difference between the last cycle, made after mounting anew, and the first."""
    zero_deviation: PlainText = ""
    """The constant that takes the largest change of the zero point over a cycle."""
    zero: QuantityText | None = None
    """The value of 'against' at the zero point, where that is not zero."""
    zero_corrected: Flag | None = None
    """Whether each cycle's first reading at the zero point is taken off the mean."""

    @property
    def names(self) -> dict[str, str]:
        """The budget's name for each figure that it takes."""
        keys = ("mean", "hysteresis", "repeatability", "reproducibility", "zero_deviation")
        return {key: getattr(self, key) for key in keys if getattr(self, key)}

    @model_validator(mode="after")
    def _enough_series(self) -> Self:
        if not self.rising or len(self.falling) > len(self.rising):
            raise Invalid("Each falling series follows a rising one.", "Give the columns of both.")
        headings = [entry.column for entry in (*self.rising, *self.falling)]
        if len(set(headings)) < len(headings):
            raise Invalid("One column is given as two series.", "Give each series its own column.")
        if (self.hysteresis or self.zero_deviation) and not self.falling:
            raise Invalid("Hysteresis and zero deviation need a falling series.", "Give it under 'falling'.")
        # Each of these two figures compares the first series with one more.
        needed = 1 + bool(self.repeatability) + bool(self.reproducibility)
        if len(self.rising) < needed:
            asked = listed(key for key in ("repeatability", "reproducibility") if key in self.names)
            raise Invalid(
                f"It takes {needed} rising series to find the {asked}.", "Add one, or remove the key."
            )
        return self


class RunsSpec(Spec):
    """The table of a calibration's runs, and how its rows are grouped into points."""

    model_config = DIVISIBLE

    file: PlainText = ""
    """A CSV or xlsx file in the project, with a row for each run."""
    columns: Annotated[dict[PlainText, ColumnSpec], BeforeValidator(_named_columns)] = {}
    """The column of each input or constant that the runs give, by name or budget.name."""
    point: PlainText = ""
    """The heading of a column that names each run's point. Without it, runs are grouped by 'within' or 'points'."""
    within: Figure | None = None
    """Without 'point': how far the runs of one point may lie from each other, such as 2 % or 0.5 K."""
    stage: PlainText = ""
    """The heading of a column that says whether a run was made before or after adjustment."""
    before: StageSpec | None = None
    """What the runs as found are called: their word in the column 'stage', or else their sheet."""
    after: StageSpec | None = None
    """The same for the runs as left."""
    range: ColumnSpec | None = None
    """The column of the item's range. Runs on different ranges are different points."""
    series: SeriesSpec | None = None
    """Columns of rising and falling series, and the budget's names for what they give."""
    standards: dict[PlainText, PlainText] = {}
    """For an input with a certificate: the column that names the standards of each run, as 100 g + 50 g."""
    exclude: PlainText = ""
    """The heading of a column of reasons. A run that has one is left out, and listed with it."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""

    @property
    def names(self) -> list[str]:
        """The inputs and constants that the runs give."""
        names = [*self.columns, *self.standards]
        if self.series:
            names += self.series.names.values()
        return names

    @property
    def has_stages(self) -> bool:
        """Whether the runs are told apart as before and after adjustment."""
        return bool(self.stage or self.before or self.after)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        stages = [stage for stage in (self.before, self.after) if stage]
        if not (self.file or (stages and all(stage.file for stage in stages))):
            raise Invalid("The key 'file' is missing.", "Add 'file: …'.")
        if self.stage and any(stage.file for stage in stages):
            raise Invalid(
                "The stages are told apart twice.", "Give either the column 'stage' or their files."
            )
        if self.sheet and not self.stage and any(stage.name for stage in stages):
            raise Invalid(
                "The sheet is named twice.", "Give either 'sheet', or the sheets 'before' and 'after'."
            )
        places = {(stage.file or self.file, stage.name.casefold()) for stage in stages}
        if len(places) < len(stages):
            raise Invalid(
                "'before' and 'after' name the same runs.", "Give each its own word, sheet or file."
            )
        if not self.names:
            raise Invalid("The runs give no input.", "Name their columns: 'columns: {N: Pulses}'.")
        if self.point and self.within:
            raise Invalid("The runs are grouped twice.", "Give either 'point' or 'within'.")
        return self
