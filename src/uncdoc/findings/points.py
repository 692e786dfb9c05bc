"""Findings about the values that columns, ranges and sweeps give."""

from uncdoc.findings.entry import Aspect, Entry

ONE_SIDE_MOVES = Entry(
    code="one-side-moves",
    meaning="A range or a column changes the indication while the reference stays the same, or the reverse, so "
    "the error between them grows without cause.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
        Aspect.UNCERTAINTIES,
    ),
    fact="{moved} moves and {held} stays, so that {result} reaches {value}. If it is an error of "
    "indication, the two should move together.",
    remedy="Add 'kind: error' to the output, and a range moves both; or 'kind: value' if it is no error.",
)
ONE_SIDE_CANNOT_FOLLOW = ONE_SIDE_MOVES.worded(
    fact="{moved} moves and {held} does not follow, so that the error {result} reaches {value}.",
    remedy="Give both their values at each point, or write the model so that one input sets the point.",
)
ERROR_RUNS_AWAY = ONE_SIDE_MOVES.worded(
    fact="The indication and the reference move apart, so that the error {result} reaches {value}.",
    remedy="Write the model so that one input sets the point, and give that its range.",
)
ONE_SIDE_OF_FACTOR = ONE_SIDE_MOVES.worded(
    fact="{moved} moves and {held} stays, so that {result} reaches {value}. If it is a calibration factor, the "
    "two should move together.",
    remedy="Write the model so that one input sets the point; or add 'kind: value' to the output if it is not.",
)
CERTIFIED_VALUE_REPLACED = Entry(
    code="certified-value-replaced",
    meaning="A column replaces the value that an input takes from its certificate.",
    doubts=(
        Aspect.ESTIMATES,
        Aspect.TRACEABILITY,
    ),
    fact="{what} gives '{name}' the value {taken}, in place of the {other} that '{certificate}' certifies.",
    remedy="Remove the column. If it holds the nominal value, feed a constant with it instead.",
)
CONDITIONS_UNCLEAR = Entry(
    code="conditions-unclear",
    meaning="A volume at line conditions may have been given where one at standard conditions is needed, or the "
    "reverse.",
    doubts=(Aspect.ESTIMATES,),
    fact="{what} is in {given}, and '{name}' in {unit}: one is at standard conditions, and the other may "
    "not be. The numbers are taken as they stand.",
    remedy="Correct the unit of one of them.",
)
BELOW_ZERO = Entry(
    code="below-absolute-zero",
    meaning="An operating point lies below absolute zero, or below vacuum.",
    doubts=(Aspect.ESTIMATES,),
    fact="'{name}' reaches {value}, which is below absolute zero.",
    remedy="Correct the value, or its unit.",
)
