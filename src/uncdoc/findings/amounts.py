"""Findings about amounts and units that have two meanings."""

from uncdoc.findings.entry import Aspect, Entry

SHARE_UNCLEAR = Entry(
    code="share-unclear",
    meaning='An amount in %, ppm or the like has two meanings. Beside a value of 40 %, "1 %" may be one '
    "percentage point, or 1 % of the value.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.LIMIT,
    ),
    fact="{what} is taken as {taken}, which gives {taken_figure}. It may also be {other}, which gives "
    "{other_figure}.",
    remedy="Write '{taken_spelling}' or '{other_spelling}'.",
)
SHARE_OF_UNKNOWN_READING = SHARE_UNCLEAR.worded(
    fact="{what} is taken as a percentage of an error, which gives {taken_figure}. A percentage of the reading "
    "is more likely meant, but the file does not say which quantity is the reading.",
    remedy="Give it in the error's unit, or name the reading, as in '{share} of x'.",
)
PART_OF_READING_OR_ERROR = SHARE_UNCLEAR.worded(
    fact="{what} has the term '{term}', and both the reading and its relative error are in {unit}. As a part of "
    "the error it gives {taken_figure}, and as an amount of the reading {other_figure}.",
    remedy="For an amount of the reading, write it with 'absolute', or give it and the reading a unit such as "
    "vol% or %rh. Otherwise write the limit as one percentage.",
)
SHARE_OF_SETTING = SHARE_UNCLEAR.worded(
    fact="{what} is taken as a percentage of '{setting}', at which the points are stated, and gives "
    "{taken_figure}. As a percentage of the indication '{shown}' it gives {other_figure}.",
    remedy="Write '{share} of {setting}' or '{share} of {shown}'.",
)
SHARE_OR_CONCENTRATION = SHARE_UNCLEAR.worded(
    fact="{what} is taken as relative to the value, which gives {taken_figure}. It may also be a "
    "concentration, as 1 ppm is 1 mg/L in water.",
    remedy="Write '{share} of value', or give it in {unit}.",
)
SHARE_OF_DEGREES = Entry(
    code="share-of-degrees",
    meaning="A percentage of a temperature in °C or °F has two meanings: 1 % of 20 °C is 0.2 K, but 1 % of the "
    "same temperature in kelvin is 2.9 K.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.LIMIT,
    ),
    fact="{what} is taken as a percentage of the number of degrees, which gives {taken_figure}. As a "
    "percentage of the absolute temperature it gives {other_figure}.",
    remedy="Write '{taken_spelling}' or '{other_spelling}'.",
)
SHARE_OF_ZERO = Entry(
    code="share-of-zero",
    meaning="An uncertainty is a percentage of zero, and so adds nothing. Or it is a percentage of a small "
    "correction, where a percentage of the reading may be meant.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="{what} takes a percentage of a value that is zero, so that percentage adds nothing.",
    remedy="Give it in the input's unit, or name what it is a percentage of, as in '{share} of x'. Beside a "
    "relative correction, write '{share} absolute'.",
)
SHARE_OF_CORRECTION = SHARE_OF_ZERO.worded(
    fact="{what} takes a percentage of that correction itself, which gives {taken_figure}. As a percentage of "
    "the reading '{reading}' it gives {other_figure}.",
    remedy="Write '{share} of {reading}' for that. If the correction itself is meant, write '{share} of "
    "{name}'.",
)
BARE_NUMBER = Entry(
    code="bare-number",
    meaning='An uncertainty or a limit has no unit, and its value is in %, ppm or the like. "0.1" is then taken '
    "as 10 %, and not as 0.1 %.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.LIMIT,
    ),
    fact="{what} has no unit, so it is taken as a pure number, which gives {taken_figure} and not "
    "{other_figure}.",
    remedy="Write '{taken_spelling}' or '{other_spelling}'.",
)
DECIBELS = Entry(
    code="decibels-mixed",
    meaning="Decibels are mixed with a linear quantity or with a percentage, and nothing converts one to the other.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.MODEL,
        Aspect.LIMIT,
    ),
    fact="{what} is in decibels beside a linear quantity, and is taken as the plain number {number}. It is "
    "{power} of a power ratio, or {amplitude} of an amplitude ratio.",
    remedy="Write '{power} of value' or '{amplitude} of value'.",
)
SHARE_BESIDE_DECIBELS = DECIBELS.worded(
    fact="{what} is a percentage beside a value in decibels, and is taken as {taken_figure}. As a percentage "
    "of a power it is {power}, and of an amplitude {amplitude}.",
    remedy="Write it in dB, or '{share} of value' for a percentage of the number of decibels.",
)
DECIBELS_IN_MODEL = DECIBELS.worded(
    fact="The equation for '{name}' takes '{level}', which is in dB, as a linear number.",
    remedy="Convert it: power_ratio({level}) is 10^({level}/10), and amplitude_ratio({level}) is 10^({level}/20).",
)
SHARE_ADDED_TO_DECIBELS = DECIBELS.worded(
    fact="The equation for '{name}' adds '{share}', which is in {unit}, to decibels. So 1 % counts as 0.01 dB, "
    "though it is 0.043 dB of a power and 0.086 dB of an amplitude.",
    remedy="Convert it: 10 * log10(1 + {share}) for a power, or 20 * log10(1 + {share}) for an amplitude.",
)
RATIO_AS_DECIBELS = DECIBELS.worded(
    fact="{result} is a plain ratio, and is shown in dB without a logarithm.",
    remedy="Convert it: 10 * log10(…) for a ratio of powers, or 20 * log10(…) for one of amplitudes.",
)
LEVELS_SUMMED = DECIBELS.worded(
    fact="The equation for '{name}' adds the levels {levels}, which multiplies the quantities that they stand for.",
    remedy="Write a gain or a correction in dB. To add powers, convert each first, as with power_from_dBm(…).",
)
KINDS_MIXED = Entry(
    code="kinds-mixed",
    meaning="Two units have the same dimension but measure different things, as Sv and Gy do, or mg/kg and "
    "µmol/mol. They are taken as equal.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="{what} takes {given} as {wanted}, with no factor between them.",
    remedy="Write both in units of one kind, or multiply by a declared factor that converts one to the other.",
)
LEVELS_MIXED = KINDS_MIXED.worded(
    fact="{what} takes {given} as {wanted}, and adds nothing that converts one to the other.",
    remedy="Add the conversion as a constant in dB: −30 dB from dBm to dBW, 107 dB from dBm to dBµV in 50 Ω, "
    "or an antenna factor in dB/m from dBµV to dBµV/m.",
)
LEVEL_AS_PRODUCT = DECIBELS.worded(
    fact="'{name}' is in {unit}, which is taken as a plain product of units, and so is scaled like a linear "
    "quantity. It may be a level, which converts by adding decibels.",
    remedy="Write a level as dBµV, dBm or the like, and convert it by name, as with voltage_from_dBuV(…). Write a "
    "density as its level in 1 Hz, and add dB_power(B / B_0) for a bandwidth B, with B_0 = 1 Hz.",
)
SCALES_DIFFER = Entry(
    code="scales-differ",
    meaning="A table's column \"Unit\" gives the readings another zero than the input's unit does, as barg and bara "
    "do.",
    doubts=(Aspect.ESTIMATES,),
    fact="A reading of '{name}' is taken as {taken}, but the table's column of units makes it {other}.",
    remedy="Give the input and all its readings one unit.",
)
DECIMAL_UNCLEAR = Entry(
    code="decimal-unclear",
    meaning="A table with semicolons has numbers such as 700.000, and nothing shows whether that is seven hundred "
    "or seven hundred thousand.",
    doubts=(
        Aspect.ESTIMATES,
        Aspect.UNCERTAINTIES,
    ),
    fact="In the column '{heading}' of {file}, {number} is taken as {taken}. The file has semicolons between "
    "its columns, so the point may instead group thousands, which gives {other}.",
    remedy='Beside \'file\', write decimal: "." for {taken}, or decimal: "," for {other}.',
)
UNIT_UNCLEAR = Entry(
    code="unit-unclear",
    meaning="A symbol such as pH, B or slpm has two meanings, and the one that is taken may not be yours.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="'{name}' is in {symbol}, which is taken as {taken}. It may also be {other}.",
    remedy="{remedy}",
)
