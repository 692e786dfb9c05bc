"""Findings about how a budget is written, and whether its method suits it."""

from dataclasses import replace

from uncdoc.findings.entry import Aspect, Entry

SOURCE_MISSING = Entry(
    code="source-missing",
    meaning="A component or a constant does not say which certificate or reference its figure comes from.",
    doubts=(Aspect.SOURCES,),
    fact="{what} has no source.",
    remedy="Name a certificate or reference with 'source:'.",
)
SOURCE_UNKNOWN = Entry(
    code="source-unknown",
    meaning="A `source` names something that is neither a certificate nor a reference of the project.",
    doubts=(Aspect.SOURCES,),
    fact="{what} cites '{source}', which is neither a certificate nor a reference.",
    remedy="{hint}",
)
CONSTANT_SOURCE_MISSING = replace(SOURCE_MISSING, doubts=(Aspect.CONSTANTS,))
CONSTANT_SOURCE_UNKNOWN = replace(SOURCE_UNKNOWN, doubts=(Aspect.CONSTANTS,))
INPUT_UNUSED = Entry(
    code="input-unused",
    meaning="An input has an uncertainty, but no output depends on it.",
    doubts=(
        Aspect.MODEL,
        Aspect.UNCERTAINTIES,
    ),
    fact="No output depends on '{name}', so its uncertainty is left out.",
    remedy="Use it or remove it.",
)
IMPORT_NOT_CHECKED = Entry(
    code="import-not-checked",
    meaning="A budget was imported from a spreadsheet, and nothing has confirmed that it says the same as the sheet.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="The budget was imported from a spreadsheet, and is not checked. {reason}",
    remedy="Compare it with the sheet, and then remove 'not_checked'.",
)
READING_MISSING = Entry(
    code="reading-missing",
    meaning="A column of readings has empty cells between its values.",
    doubts=(Aspect.ESTIMATES,),
    fact="'{name}' has no reading on line {lines}; the others are used.",
)
READINGS_EQUAL = Entry(
    code="readings-equal",
    meaning="All the readings of an input are equal, and the budget has no component for the resolution (GUM "
    "F.2.2.1).",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="The readings of '{name}' are all equal. That shows only that their scatter is under the "
    "resolution, which the budget leaves out (GUM F.2.2.1).",
    remedy="Add 'uncertainty: {{resolution: …}}' to it.",
)
GROUPS_TOO_ALIKE = Entry(
    code="groups-too-alike",
    meaning="Groups of readings agree suspiciously well: their means give less than half the uncertainty that all "
    "the readings give as one sample.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="The groups of '{name}' agree better than the scatter within them explains. Their means give a u of "
    "{taken}; all the readings as one sample give {other}.",
    remedy="If the groups do not differ, give the readings as one list under 'readings'.",
)
ANGLES_ACROSS_ZERO = Entry(
    code="angles-across-zero",
    meaning="Readings of an angle lie on both sides of zero, as 359° and 1° do, so their mean may be far off.",
    doubts=(
        Aspect.ESTIMATES,
        Aspect.UNCERTAINTIES,
    ),
    fact="The readings of '{name}' have the mean {taken}. If they lie on both sides of zero, their mean is "
    "{other}.",
    remedy="Write those below zero as negative angles.",
)
PERCENT_TWICE = Entry(
    code="percent-twice",
    meaning="The model multiplies by 100 to get per cent, and the unit % does the same, so a figure may be off by "
    "a factor of 100.",
    doubts=(Aspect.MODEL,),
    fact="'{name}' is multiplied by {factor} in the model and again to be shown in {unit}.",
    remedy="Remove the factor: the unit does that.",
)
PERCENT_BY_HAND = PERCENT_TWICE.worded(
    fact="'{name}' is multiplied by 100 in the model, and has no unit. An amount in % beside it counts as "
    "0.01, and so is a hundred times smaller than on that scale.",
    remedy="Remove the factor, and give the output the unit %.",
)
TURNS = Entry(
    code="turns-as-radians",
    meaning="The model mixes cycles, turns or angles with a frequency or a count, so the result may be off by a "
    "factor of 2π.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="'{name}' is in {unit}, and a whole cycle counts as 2π. That gives {result} = {value}, which is "
    "off by a factor of 2π if cycles were to be counted.",
    remedy="Count cycles without a unit, and their rate in 1/s or 1/min. Write an angle in rad or deg, and "
    "divide it by 2 * pi to get cycles.",
)
CORRECTION_IN_DEGREES = Entry(
    code="correction-in-degrees",
    meaning="An input near 0 °C is added to a much warmer or colder one. It is taken as a temperature, but may be "
    "meant as a correction.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="'{name}' is taken as a temperature near 0 {scale}, not as a correction.",
    remedy="If it is a correction or a difference, write it in K; if not, accept this finding.",
)
SCALE_UNCLEAR = Entry(
    code="scale-unclear",
    meaning="It is not clear whether a pressure is gauge or absolute, or whether a figure in degrees is a "
    "temperature or a difference of temperatures.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="'{name}' is the result {origin}, which is declared a difference and so enters as {taken}. As a "
    "point on the scale {unit} it is {other}.",
    remedy="If it is a point, add the zero of that scale in its own model, as a constant of 0 {unit}, and "
    "remove 'scale: difference'. If it is a difference, give it the unit {plain}.",
)
DIFFERENCE_AS_ABSOLUTE = SCALE_UNCLEAR.worded(
    fact="The model gives {result} as a difference of pressures, and it is shown as the absolute pressure "
    "{taken}. Counted from the atmosphere it is {other}.",
    remedy="Add the pressure that it is counted from, or write 'scale: absolute'.",
)
PLAIN_FOR_ABSOLUTE = SCALE_UNCLEAR.worded(
    fact="{what} is in {given}, which may be gauge or absolute, and is taken as absolute for '{name}'. So "
    "{number} {given} is {number} {given}a, and not {other} {given}a.",
    remedy="Write {given}a or {given}g.",
)
SCALE_AT_POINTS = SCALE_UNCLEAR.worded(
    fact="the values make the scale of a result unclear. {cause}",
    remedy="{remedy}",
)
CURVE_ORIGIN = Entry(
    code="curve-origin",
    meaning="A curve was fitted about one origin, such as 20 °C, and the model uses it about another.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="The equation for '{name}' uses the curve '{curve}' about {used}, but its coefficients are about "
    "the origin {origin}. So the curve is read at {taken}, and not at {other}.",
    remedy="Give the fit 'origin: {used}', or subtract {origin} in the model.",
)
POOR_FIT = Entry(
    code="poor-fit",
    meaning="A weighted curve does not fit its points within their uncertainties: χ² exceeds its 95 % quantile "
    "(ISO/TS 28037).",
    doubts=(
        Aspect.MODEL,
        Aspect.UNCERTAINTIES,
    ),
    fact="The curve '{curve}' does not fit its points within their uncertainties: χ² is {chi_squared:.3g}, "
    "and exceeds {limit:.3g} only once in twenty (ν = {dof}). The uncertainties taken from it may be too small.",
    remedy="Check the points, their uncertainties, and the form of the curve.",
)
SCATTER_LEFT_OUT = Entry(
    code="scatter-left-out",
    meaning="An unweighted curve is used to find x from a reading of y, and that reading's uncertainty leaves out "
    "the scatter of the curve's points.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="The curve '{curve}' is read backwards for '{name}', at a reading whose standard uncertainty is "
    "{taken}. If it scatters as the curve's own points do, that is {other}.",
    remedy="Write the input as {{fit: …, x_at: {{readings: […]}}}}, which has that scatter.",
)
CURVE_TOO_FLAT = Entry(
    code="curve-too-flat",
    meaning="A curve is used to find x from y where its slope is uncertain by more than 10 %, so the uncertainty "
    "of x may be understated.",
    doubts=(Aspect.METHOD,),
    fact="The curve '{curve}' is read backwards for '{name}' where its slope has a standard uncertainty of "
    "{percent:.0f} %. The law of propagation may then understate the reading's uncertainty.",
    remedy="Write 'method: monte-carlo', so that each trial reads its own curve, or calibrate over a wider range.",
)
OTHER_SOLUTION = Entry(
    code="other-solution",
    meaning="Equations that depend on each other have a second solution, which plain iteration would find instead.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="The equations for '{name}' are solved at {taken}, from which plain iteration runs away. They "
    "have another solution at {other}, to which it settles.",
    remedy="Give a 'guess' near the one that is meant; accept this finding if that is the first.",
)
FIRST_ORDER_FAILS = Entry(
    code="first-order-fails",
    meaning="The law of propagation does not suit this result. Second-order terms add more than 10 % to the "
    "variance, or Monte Carlo does not validate the interval and differs by more than 5 % of U. A difference that "
    "comes only from few degrees of freedom gives no such finding.",
    doubts=(Aspect.METHOD,),
    fact="First order fails for {result}: the model is not linear over the range of its inputs.{intervals}",
    remedy="State it with 'method: monte-carlo' or 'method: second-order'.",
)
FIRST_ORDER_FAILS_AT = FIRST_ORDER_FAILS.worded(
    fact="First order fails for {result} at {point}: u is {u}, and {with_second_order} with the "
    "second-order terms.",
    remedy="Write 'method: second-order' in that budget, or leave such points out.",
)
NOT_VALIDATED = FIRST_ORDER_FAILS.worded(
    fact="Monte Carlo does not validate the {method} interval of {result} (JCGM 101, clause "
    "8){by}.{intervals}",
    remedy="'method: monte-carlo' states that result instead.",
)
NOT_VALIDATED_LINEAR = FIRST_ORDER_FAILS.worded(
    fact="Monte Carlo does not validate the {method} interval of {result} (JCGM 101, clause "
    "8){by}.{intervals}",
    remedy="The model is linear, so 'coverage: {{distribution: output}}' takes k from its real shape.",
)
FIRST_ORDER_CHAIN = Entry(
    code="first-order-chain",
    meaning="A result is stated by Monte Carlo, but a later budget takes it in by the law of propagation.",
    doubts=(Aspect.METHOD,),
    fact="'{name}' is stated by Monte Carlo in its own budget, but enters this one to first order.",
    remedy="Write 'method: monte-carlo' here too.",
)
FAILED_TRIALS = Entry(
    code="monte-carlo-failed-trials",
    meaning="In some Monte Carlo trials the model has no value, for example because it takes the root of a "
    "negative number.",
    doubts=(Aspect.METHOD,),
    fact="{result} has no value in {failed} of {trials} Monte Carlo trials: the inputs reach values at "
    "which the model is not defined. The Monte Carlo figures describe the rest.",
)
SENSITIVITY_UNCONFIRMED = Entry(
    code="sensitivity-unconfirmed",
    meaning="The model has a step or a corner at the estimates, so a sensitivity coefficient cannot be confirmed.",
    doubts=(Aspect.SENSITIVITIES,),
    fact="A numerical derivative does not confirm the sensitivity of {result} to {inputs}: the model has a "
    "step or a corner at this value.",
)
OUTSIDE_VALIDITY = Entry(
    code="outside-validity",
    meaning="A function of the model is used outside its range of validity.",
    doubts=(Aspect.MODEL,),
    fact="{function}() is used outside its range of validity: {breaches}.",
)
COMPOSITION_EXACT = Entry(
    code="composition-exact",
    meaning="A component of a gas has no uncertainty, and no rule gives it one.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="The composition '{composition}' states no uncertainty for {components}, which it takes as exact.",
    remedy="Give each its 'uncertainty', say why it is 'negligible', or name a rule that covers it.",
)
LABORATORY_UNSHARED = Entry(
    code="laboratory-unshared",
    meaning="Two flow meters were calibrated at one laboratory, and their errors are taken as independent.",
    doubts=(Aspect.COVARIANCES,),
    fact="{first} and {second} come from one laboratory, and their errors are taken as independent. "
    "That gives {result} a standard uncertainty of {taken}; it is {other} if they are one error.",
    remedy="Say in each result what they have in common, as in 'shared: {{label: flow-lab, expanded: 0.15 %, k: 2}}'.",
)
COVERAGE_LOW = Entry(
    code="coverage-low",
    meaning="A fixed k of about 2 or more gives a coverage probability under 93 %, as it does when there are few "
    "readings.",
    doubts=(Aspect.COVERAGE,),
    fact="k = {k:g} covers only {percent:.1f} % of {result}, which has {dof:.3g} effective degrees of "
    "freedom.{intervals}",
    remedy="Without 'coverage', k is taken from Student's t.",
)
DOMINANT_RECTANGULAR = Entry(
    code="dominant-rectangular",
    meaning="One rectangular component dominates, so k from a normal distribution makes U larger than it need be.",
    doubts=(Aspect.CAUTION,),
    fact="One rectangular component dominates {result}, so k = {k:.3g} overstates its uncertainty.{intervals}",
    remedy="'coverage: {{distribution: output}}' takes k from its real shape.",
)
DOF_UNSTATED = Entry(
    code="dof-unstated",
    meaning="A component has a k, such as 2.26, that suggests few degrees of freedom, but it gives no `dof`.",
    doubts=(Aspect.COVERAGE,),
    fact="The component '{component}' of '{name}' has k = {k:.3g}, and is taken as known with infinite "
    "degrees of freedom. That gives {result} a U of {taken}. If this k is for 95 %, it has {dof:g}, "
    "and U is {other}.",
    remedy="Add 'dof: {dof:g}', or 'dof: inf'.",
)
UNCERTAINTY_ZERO = Entry(
    code="uncertainty-zero",
    meaning="The uncertainty of a result is zero.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="The uncertainty of {result} is zero, but every measured result has some uncertainty.",
    remedy="Complete the budget: add the resolution, and the errors that do not cancel.",
)
SHARED_ALONE = Entry(
    code="shared-alone",
    meaning="Only one component has a `shared` label, so its error is common to nothing else. The label may be "
    "misspelt.",
    doubts=(Aspect.COVARIANCES,),
    fact="Only one component has the 'shared' label '{label}', so it is correlated with nothing.",
    remedy="{hint}",
)
SHARED_MISMATCH = Entry(
    code="shared-mismatch",
    meaning="Components have the same `shared` label, and so are one error, but they differ in distribution, "
    "`dof` or `random`.",
    doubts=(Aspect.COVARIANCES,),
    fact="The common error '{label}' has another distribution, dof or 'random' here than at {first}. The first "
    "in each chain is used.",
    remedy="Make them agree.",
    for_reader="The common error '{label}' is described in two ways. The first in each chain is used.",
)
SIGN_UNCLEAR = Entry(
    code="sign-unclear",
    meaning="One error acts on positive and negative readings, and the file does not say whether it is an offset "
    "or a gain error.",
    doubts=(Aspect.COVARIANCES,),
    fact="The component '{component}' acts on readings of opposite sign. It is taken as the same for both, "
    "like an offset, which gives {result} a u of {taken}. If it changes sign with the reading, like "
    "a gain error, u is {other}.",
    remedy="Add 'follows_sign: true' or 'follows_sign: false', or split it into a gain and an offset.",
)
RANDOM_UNCLEAR = Entry(
    code="random-unclear",
    meaning="An instrument's repeatability or rounding is not marked `random`. It is taken as the same in every "
    "reading, and so cancels in a difference.",
    doubts=(Aspect.COVARIANCES,),
    fact="The component '{component}' is taken as the same in every reading of its instrument, which gives "
    "{result} a u of {taken}. If it is new in each reading, u is {other}.",
    remedy="Add 'random: true' or 'random: false'.",
)
