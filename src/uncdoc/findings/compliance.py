"""Findings about requirements and operating data."""

from uncdoc.findings.budgets import OUTSIDE_VALIDITY
from uncdoc.findings.entry import Aspect, Entry
from uncdoc.findings.traceability import EXPIRED, NOT_CALIBRATED

LIMIT_MISSED = Entry(
    code="limit-missed",
    meaning="A requirement's limit is exceeded, by U or by a figure of a certificate.",
    doubts=(Aspect.OUTCOME,),
    fact="{standing}",
)
LIMIT_NOT_SHOWN = Entry(
    code="limit-not-shown",
    meaning="U is within the limit, but that does not show that the requirement is met. The verdict is only "
    "indicative.",
    doubts=(Aspect.OUTCOME,),
    fact="{standing}",
)
NOTHING_FLOWED = LIMIT_NOT_SHOWN.worded(
    fact="Nothing flowed in the total '{total}'.",
)
MODEL_UNCONFIRMED = Entry(
    code="model-unconfirmed",
    meaning="Nobody has confirmed that the models are the calculation that the station runs.",
    doubts=(Aspect.CONFIRMATION,),
    fact="Nobody has confirmed that the models are the calculation that the station runs.",
    remedy="Compare them with the flow computer's, and add 'model_confirmed: {{by: …, date: …}}' to "
    "'station'.",
)
DATA_GAP = Entry(
    code="data-gap",
    meaning="The operating data have a gap between their first and last rows.",
    doubts=(Aspect.ESTIMATES,),
    fact="{file} has no rows for {hours:g} h, which the total lacks: {gaps}.",
    remedy="{hint}",
)
PERIOD_INCOMPLETE = Entry(
    code="period-incomplete",
    meaning="The operating data begin or end inside a period, so its total is incomplete.",
    doubts=(Aspect.ESTIMATES,),
    fact="{file} runs from {start} to {end}, and so covers only part of {periods}.",
    remedy="Add the other rows, or check 'time_marks' and 'day_starts'.",
)
ROW_DUPLICATE = Entry(
    code="row-duplicate",
    meaning="A row's time repeats or overlaps an earlier row's. The row is left out.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the time repeats or overlaps an earlier row’s, so the row is left out. The figures "
    "are the same.",
)
ROW_DISPUTED = ROW_DUPLICATE.worded(
    fact="In {rows}, the time repeats or overlaps an earlier row’s, so the row is left out. The figures "
    "differ in {count} of them.",
    remedy="{hint}",
)
ROW_UNREADABLE = Entry(
    code="row-unreadable",
    meaning="A cell is empty, is declared bad, or holds something other than the number or time that it should. "
    "The row is left out.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, a cell cannot be read, so the row is left out. Line {line}: {cause}",
    remedy="{remedy}",
)
ROW_UNDEFINED = Entry(
    code="row-undefined",
    meaning="The model has no value for a row, as at a negative differential pressure. The row is left out.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the model has no value, so the row is left out. {cause}",
    remedy="Noise around zero flow is removed by 'cutoff'.",
)
ROWS_OUTSIDE_VALIDITY = OUTSIDE_VALIDITY.worded(
    fact="In {rows}, {function}() at {place} is outside its range of validity: {breaches}. These rows are "
    "counted.",
    for_reader="In {rows}, {function}() is outside its range of validity: {breaches}. These rows are counted.",
)
ROW_NEAR_ZERO = Entry(
    code="row-near-zero",
    meaning="The model takes the root of a reading that is within its own standard uncertainty of zero. The row "
    "is counted, but U may be much overstated.",
    doubts=(Aspect.METHOD,),
    fact="In {rows}, a reading is within its own standard uncertainty of zero, where the model's slope has "
    "no bound. First order may overstate U greatly.",
    remedy="Give the column the flow computer's 'cutoff'.",
)
REPLACED_AT_ROOT = ROW_NEAR_ZERO.worded(
    fact="In {rows}, the column '{column}' is replaced by zero, where the model has no slope. The uncertainty "
    "of the replacement is not counted there.",
    remedy="Replace it by the likeliest reading above the cutoff, or accept this if the run was shut.",
)
ROW_STRADDLES = Entry(
    code="row-straddles",
    meaning="A row lasts into the next period. It is counted where it starts.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the interval lasts into the next period; it is counted where it starts.",
    remedy="Check 'day_starts'.",
)
RANDOM_CORRELATED = Entry(
    code="random-correlated",
    meaning="A random component is correlated with a systematic one, so the total takes it as systematic too.",
    doubts=(Aspect.COVARIANCES,),
    fact="The component '{component}' of '{name}' is marked random, but is correlated with a systematic "
    "one. The total '{total}' takes it as systematic.",
)
RANDOM_HELD = Entry(
    code="random-held",
    meaning="A random component is averaged over the rows, but it belongs to an earlier budget whose result may "
    "have been determined only once.",
    doubts=(Aspect.COVARIANCES,),
    fact="The component '{component}' of '{name}' is marked random, but no column of the total '{total}' "
    "changes the budget '{budget}'. It is averaged over the rows.",
    remedy="If that result is determined once for them all, remove 'random'.",
)
LOOKS_BAD = Entry(
    code="bad-value-undeclared",
    meaning="A number, such as −9999, looks like a logger's mark for a failed reading. It is counted as a reading.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the column '{column}' has {example}, which looks like a mark for a failed reading. It is "
    "counted as a reading: all rows sum to {taken}, and those that do not rest on it to {other}.",
    remedy="Declare it with 'bad: {example}', or give the column a 'valid' range.",
)
LOOKS_LIKE_COUNTER = Entry(
    code="counter-undeclared",
    meaning="A column rises like a totaliser, but it is not declared as a `counter`, so its readings are summed.",
    doubts=(Aspect.ESTIMATES,),
    fact="The column '{column}' of {file} rises like a counter. Its readings are summed, to {taken}; as a "
    "counter it gives {other}.",
    remedy="Give the column 'counter: true', or 'counter: false' if each row is its own quantity.",
)
RATE_LIKE_COUNTER = LOOKS_LIKE_COUNTER.worded(
    fact="The column '{column}' of {file} rises like a counter. It is taken as a rate, and gives {taken}; as a "
    "counter it gives {other}.",
    remedy="Give the column 'counter: true' and a unit such as {unit}, or 'counter: false' if it is a rate.",
)
ROW_OUTLYING = Entry(
    code="row-outlying",
    meaning="One row's quantity is far larger than that of the other rows. It is counted.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the quantity is far larger than in the other rows. It is counted: all rows sum to {taken}, "
    "and the others to {other}.",
    remedy="List a reading that failed under 'bad', or check the counter's 'rolls_over' and 'resets'. If it is "
    "true, give its column a 'valid' range, or for a counter accept this finding.",
)
COUNTER_RESET = Entry(
    code="counter-reset",
    meaning="A counter was set to zero. What it counted between its last reading and the reset is not known.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, a counter was reset. The row has only what was counted after that.",
    remedy="Accept this if nothing flowed between the last reading and the reset.",
)
COUNTER_BRIDGED = Entry(
    code="counter-bridged",
    meaning="Some readings of a counter are missing. All that it counted in that time is put in one row.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the counter's difference spans missing readings. All of it is counted in that row, at "
    "that row's conditions.",
)
LOOKS_LIKE_QUALITY = Entry(
    code="quality-undeclared",
    meaning="A column that is not used seems to say that some readings are bad or replaced.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the column '{column}' says '{example}' or the like. The readings are counted as good.",
    remedy="Declare it with 'quality: {{column: …, good: …}}', or list it under 'ignore'.",
)
QUALITY_VARIES = LOOKS_LIKE_QUALITY.worded(
    fact="The column '{column}' of {file} looks like a quality, and holds {entries}. All rows are counted as good.",
    remedy=LOOKS_LIKE_QUALITY.remedy,
)
SEVERAL_CARGOES = Entry(
    code="delivery-undeclared",
    meaning="A file is summed as one delivery, but seems to hold several.",
    doubts=(Aspect.LIMIT,),
    fact="The column '{column}' of {file} seems to number {count} cargoes, which are summed as one delivery.",
    remedy="Write 'delivery: {column}', or list it under 'ignore'.",
)
LONG_DELIVERY = SEVERAL_CARGOES.worded(
    fact="{file} covers {days:.0f} days, which are summed as one delivery and not month by month.",
    remedy="Give 'time' or 'delivery', or write 'period: delivery' if it is one.",
)
ROW_UNNUMBERED = Entry(
    code="row-unnumbered",
    meaning="A row with flow has no cargo number. It is left out.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the flow is not zero and there is no cargo number, so the row is left out.",
    remedy="Enter the number, or give the flow a 'cutoff'.",
)
COLUMN_UNUSED = Entry(
    code="column-unused",
    meaning="A column has no effect on the result. In a total, it gives values to an input that the result does "
    "not depend on. In a data sheet, it looks like one more series of readings, and is not used.",
    doubts=(Aspect.ESTIMATES,),
    fact="The column '{column}' feeds '{name}', on which {result} does not depend.",
    remedy="Name the input that the result uses, or remove the column.",
)
EVENT_UNKNOWN = Entry(
    code="event-unknown",
    meaning="An error is new at each proving or sample, but the total does not say when those took place.",
    doubts=(Aspect.CAUTION,),
    fact="The component '{component}' is new at each {event}, but the total '{total}' does not say when. It is "
    "taken as one error throughout.",
    remedy="Add '{event}' under the total's 'events'.",
)
ZERO_FLOW_UNCERTAIN = Entry(
    code="zero-flow-uncertain",
    meaning="A meter's error is counted even in rows without flow, because its column has no `cutoff`.",
    doubts=(Aspect.CAUTION,),
    fact="The column '{column}' of {file} has rows of zero, in which the meter's error is counted: u is {taken}. "
    "If the run was shut then, u is {other}.",
    remedy="Give the column the flow computer's 'cutoff', which may be 0.",
)
DAY_LENGTH = Entry(
    code="day-length",
    meaning="A figure per day is given for a day of 23 or 25 h, when the clock was changed. It is taken as a "
    "rate, but may be that day's quantity.",
    doubts=(Aspect.ESTIMATES,),
    fact="In {rows}, the day does not last 24 h. As a mean rate, the first gives {taken}, which is counted; as "
    "the day's quantity it gives {other}.",
    remedy="Write 'daily: rate' or 'daily: quantity'.",
)
USED_TOO_EARLY = NOT_CALIBRATED.worded(
    fact="The rows from {first} to {last} use the certificate '{certificate}', whose calibration was on {day}.",
    remedy="Add the certificate that it supersedes.",
)
USED_TOO_LATE = EXPIRED.worded(
    fact="The rows from {first} to {last} use the certificate '{certificate}', which was valid until {day}.",
)
