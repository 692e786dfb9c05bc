"""Findings about a certificate that the laboratory issues."""

from dataclasses import replace

from uncdoc.findings.budgets import COVERAGE_LOW, UNCERTAINTY_ZERO
from uncdoc.findings.entry import Aspect, Entry

INCOMPLETE = Entry(
    code="calibration-incomplete",
    meaning="The certificate lacks something that ISO/IEC 17025, 7.8, asks for.",
    doubts=(Aspect.CONTENT,),
    fact="The certificate does not state {what} (ISO/IEC 17025, {clause}).",
    remedy="Add '{key}'.",
)
NO_STANDARDS = replace(INCOMPLETE, doubts=(Aspect.CONTENT, Aspect.TRACEABILITY)).worded(
    fact="The certificate does not state how its results are traceable (ISO/IEC 17025, 7.8.4).",
    remedy="Cite the certificates of the standards in the budget.",
)
NOT_RUN_AFTER_ADJUSTMENT = replace(INCOMPLETE, doubts=(Aspect.CONTENT, Aspect.LIMIT)).worded(
    fact="The item was adjusted, and no run was made after that (ISO/IEC 17025, 7.8.4)."
)
RECEIVED_LATE = Entry(
    code="calibration-dates",
    meaning="The dates of receipt, calibration, issue and recalibration are not in that order.",
    doubts=(Aspect.CONTENT,),
    fact="The item is received on {earlier}, after its calibration ({later}).",
)
CALIBRATED_LATE = RECEIVED_LATE.worded(
    fact="The calibration ends on {earlier}, after the certificate is issued ({later}).",
)
ISSUED_LATE = RECEIVED_LATE.worded(
    fact="The certificate is issued on {earlier}, after recalibration is due ({later}).",
)
OUTSIDE_SCOPE = Entry(
    code="outside-scope",
    meaning="No CMC covers a point. Work that is meant to be outside the scope is declared with `cmc: []`.",
    doubts=(Aspect.CONTENT,),
    fact="No CMC of the laboratory covers {points}. The certificate marks this as outside the scope.",
    remedy="If it is meant to be inside, widen the CMC's range to hold the value that was realised.",
)
CMC_MISSING = Entry(
    code="cmc-missing",
    meaning="The laboratory states an accreditation, but the project has no CMC to compare U with.",
    doubts=(Aspect.CONTENT,),
    fact="The laboratory is accredited, and U is not compared with its CMC (ILAC P14).",
    remedy="Add it under 'cmc'.",
)
SINGLE_RUN = Entry(
    code="single-run",
    meaning="A point has only one run, so it shows no repeatability, and none is given with `pooled`.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="There is only one run at {points}. The repeatability is taken from the other points.",
    remedy="Repeat the runs, group them with 'point' or 'within', or give 'pooled'.",
)
REPEATABILITY_ZERO = SINGLE_RUN.worded(
    fact="There is only one run at {points}. The other points show no scatter, so the repeatability is taken as "
    "zero, and U may be too small.",
    remedy=SINGLE_RUN.remedy,
)
NO_REPEATABILITY = SINGLE_RUN.worded(
    fact="There is only one run at {points}, so U leaves out any repeatability of the item that the "
    "budget does not hold.",
    remedy=SINGLE_RUN.remedy,
)
POINTS_CLOSE = Entry(
    code="points-close",
    meaning="Separate points lie so close together that their runs may be repeats of one point. `within` says "
    "which is meant.",
    doubts=(Aspect.ESTIMATES, Aspect.UNCERTAINTIES),
    fact="The runs of {points} lie so close together that they may be repeats. Those from {low} to {high} are "
    "stated apart, as {apart}. As one point they would give {together}.",
    remedy="Under 'runs', give 'within' the distance that the runs of one point may span, or 0 to keep them "
    "apart. In a job, you can also add the point to its 'points'.",
)
SERIES_ZERO_UNCLEAR = Entry(
    code="series-zero-unclear",
    meaning="The item does not show zero at the zero point of a series, and `zero_corrected` does not say whether "
    "to correct for that.",
    doubts=(Aspect.ESTIMATES,),
    fact="The item shows {offset} at its zero point. The mean indications are taken as read; corrected for "
    "zero, they would change by up to {change}.",
    remedy="Say which is meant, with 'zero_corrected: true' or 'false'.",
)
POINT_SCATTERED = Entry(
    code="point-scattered",
    meaning="Runs that are averaged into one point were made at quite different values, or at different settings, "
    "such as two ranges. Or the runs near a listed point lie so far apart that they may be separate points.",
    doubts=(Aspect.ESTIMATES,),
    fact="The runs of {points} lie far apart along 'against'.",
    remedy="Check that each names the right point.",
    for_reader="The runs of {points} lie far apart.",
)
UNLIKE_RUNS = POINT_SCATTERED.worded(
    fact="The runs of {points} are averaged, though '{name}' is {low} in some and {high} in others.",
    remedy="If they are different points, name each run's point in a column, and give its heading as "
    "'point'.",
)
LISTED_POINT_WIDE = POINT_SCATTERED.worded(
    fact="The runs of {point} span {spread}. They are averaged as the listed point {listed}, but may be meant "
    "as separate points.",
    remedy="If they are one point, say so with 'within' under 'runs'. If not, list each under 'points'.",
)
LISTED_TWICE = POINT_SCATTERED.worded(
    fact="The list of points has {listed} more than once. All its runs are averaged as {point}, but may be "
    "meant as separate points.",
    remedy="To state them apart, name each run's point in a column, and give its heading as 'point'. "
    "To average them, list the point once.",
)
POINT_NOT_REPEATED = Entry(
    code="point-not-repeated",
    meaning="A point was measured before the adjustment, and not after it.",
    doubts=(Aspect.LIMIT,),
    fact="No run was made at {points} after the adjustment, so nothing is stated of the item there as it "
    "was left (ISO/IEC 17025, 7.8.6.2).",
    remedy="Measure it again, or accept this finding with the reason.",
)
POINT_MISSING = Entry(
    code="point-missing",
    meaning="A point that the procedure or the job lists has no run, or none near it. Or conformity is "
    "to be stated, and every run of a point is left out.",
    doubts=(Aspect.LIMIT,),
    fact="The list of points has {points}, and the certificate states no point there.",
    remedy="Add the runs, check how they are grouped, or give this job other 'points'.",
)
POINT_FAR_OFF = POINT_MISSING.worded(
    fact="The list of points has {listed}, and the nearest runs were made at {at}.",
    remedy="Measure it again, or give this job other 'points'.",
)
POINT_LEFT_OUT = POINT_MISSING.worded(
    fact="Every run at {points} is left out, so the statement of conformity does not hold there.",
    remedy="Measure it again, or accept this finding with the reason.",
)
BEYOND_RANGE = Entry(
    code="point-beyond-range",
    meaning="A point or an indication lies more than 20 % beyond the range that the item was set to.",
    doubts=(Aspect.LIMIT, Aspect.UNCERTAINTIES),
    fact="The item is read at {at} on its {range} range, at {points}.",
    remedy="Correct the range or the value. If the range does reach so far, give its limit a 'to'.",
)
SHOWN_BEYOND_RANGE = BEYOND_RANGE.worded(
    fact="The item shows {shown} on its {range} range, at {points}.",
    remedy="Correct the indication, its unit or the range. If the range does reach so far, give its limit a 'to'.",
)
RUN_OUTLYING = Entry(
    code="run-outlying",
    meaning="One run lies much further from the others of its point than their scatter and the budget explain. It "
    "may be mistyped.",
    doubts=(Aspect.ESTIMATES, Aspect.UNCERTAINTIES),
    fact="One run of {point} gives {run}, far from the others. The mean is {mean} with it, as stated, and "
    "{without} without it.",
    remedy="Correct the run, leave it out with a reason under 'exclude', or accept this finding.",
)
COLUMN_UNUSED = Entry(
    code="column-unused",
    meaning="A data sheet has a column that looks like one more series of readings, and it is not used.",
    doubts=(Aspect.ESTIMATES, Aspect.UNCERTAINTIES),
    fact="The sheet's column {column} looks like further readings beside {used}, and is not used.",
    remedy="Name it under 'series', or give repeated runs a row each. If it is something else, rename it.",
)
NOMINAL_LEFT_OUT = Entry(
    code="nominal-value-left-out",
    meaning="An input takes only the correction or the error of a standard, such as a weight, where its whole "
    "value may be meant.",
    doubts=(Aspect.ESTIMATES,),
    fact="'{name}' is taken as {bare}, which is only the {figure} of the standard {standard}. "
    "The standard's value is {whole}.",
    remedy="If that is meant, add 'value: {nominal}' to the input. If not, accept this finding.",
)
REPLACES_UNKNOWN = Entry(
    code="replaces-unclear",
    meaning="A job `replaces` a certificate that is unknown, was never released, is replaced already, or is of "
    "another calibration.",
    doubts=(Aspect.CONTENT,),
    fact="This job replaces {number}, and the laboratory has released no other job of that number.",
    remedy="{hint}Correct the number. If that certificate was issued by other means, accept this finding.",
)
REPLACED_ALREADY = REPLACES_UNKNOWN.worded(
    fact="This job replaces {number}, which {successor} has replaced already.",
    remedy="Name the certificate that is in force.",
)
REPLACES_OTHER = REPLACES_UNKNOWN.worded(
    fact="This job replaces {number}, which has another {differences}.",
    remedy="Correct the number, or accept this finding with the reason.",
)
POINT_COVERAGE_LOW = COVERAGE_LOW.worded(
    fact="The coverage probability at {points} is well under the 95 % of ILAC P14.",
    remedy="Remove the budget's 'coverage', so that k follows the degrees of freedom.",
)
POINT_UNCERTAINTY_ZERO = UNCERTAINTY_ZERO.worded(
    fact="The uncertainty at {points} is zero.", remedy="Complete the budget."
)
NO_LIMIT = Entry(
    code="no-limit",
    meaning="A statement of conformity is asked for, but none of the limits applies at a point.",
    doubts=(Aspect.LIMIT,),
    fact="No limit applies at {points}; conformity is not stated there.",
)
LIMIT_AT_EDGE = Entry(
    code="limit-at-edge",
    meaning="A point lies just beyond the end of a limit's range, and would be judged otherwise inside it.",
    doubts=(Aspect.LIMIT,),
    fact="The item is judged at {point} by the limit for {at}, with the outcome '{taken}'. That is just "
    "beyond {edge}, where the outcome is '{other}'.",
    remedy="Give 'against' the nominal value of each point, or move the end of the limit's range.",
)
TOO_UNCERTAIN = Entry(
    code="too-uncertain-to-pass",
    meaning="A point passes, although U is more than half the distance between its lower and upper limits. With "
    "limits of ±0.1 bar, that is a U above 0.1 bar.",
    doubts=(Aspect.LIMIT,),
    fact="The item passes at {points}, although U is more than half the distance between the lower and upper "
    "limits there. The risk of a false acceptance is up to {percent:.0f} %.",
    remedy="Use a better standard, or the rule 'guard-band'.",
)
DCC_NOT_WRITTEN = Entry(
    code="dcc-not-written",
    meaning="No digital certificate is written, because the laboratory's country or the date of the calibration "
    "is missing.",
    doubts=(Aspect.CONTENT,),
    fact="No digital certificate is written, since it must have the laboratory's country and the date of "
    "the calibration.",
    remedy="Give '{prefix}laboratory.country' and '{prefix}calibrated'.",
)
