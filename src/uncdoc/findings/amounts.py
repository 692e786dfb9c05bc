"""Findings about amounts that can be read in two ways."""

from uncdoc.findings.entry import Aspect, Entry

SHARE_UNCLEAR = Entry(
    code="share-unclear",
    meaning="A share can be read in two ways.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.LIMIT,
    ),
    fact="{what} is read as {taken}, which gives {taken_figure}. It may also be {other}, which gives "
    "{other_figure}.",
    remedy="Write '{taken_spelling}' or '{other_spelling}'.",
)
SHARE_OF_UNKNOWN_READING = SHARE_UNCLEAR.worded(
    fact="{what} is read as a share of an error, which gives {taken_figure}. A share of the reading is "
    "more likely meant, and nothing says which quantity that is.",
    remedy="Give it in the error's unit, or name the reading, as in '{share} of x'.",
)
PART_OF_READING_OR_ERROR = SHARE_UNCLEAR.worded(
    fact="{what} has the term '{term}', and both the reading and its relative error are in {unit}. As a part of "
    "the error it gives {taken_figure}, and as an amount of the reading {other_figure}.",
    remedy="For an amount of the reading, write it with 'absolute', or give it and the reading a unit such as vol% or "
    "%rh. Otherwise write the limit as one share.",
)
SHARE_OF_SETTING = SHARE_UNCLEAR.worded(
    fact="{what} is read as a share of '{setting}', at which the points are stated, and gives {taken_figure}. "
    "As a share of the indication '{shown}' it gives {other_figure}.",
    remedy="Write '{share} of {setting}' or '{share} of {shown}'.",
)
SHARE_OR_CONCENTRATION = SHARE_UNCLEAR.worded(
    fact="{what} is read as a share of the value, which gives {taken_figure}. It may also be a concentration, "
    "as 1 ppm is 1 mg/L in water.",
    remedy="Write '{share} of value', or give it in {unit}.",
)
SHARE_OF_DEGREES = Entry(
    code="share-of-degrees",
    meaning="A share of a temperature in °C or °F may be of the number of degrees or of the absolute "
    "temperature.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.LIMIT,
    ),
    fact="{what} is read as a share of the number of degrees, which gives {taken_figure}. As a share of "
    "the absolute temperature it gives {other_figure}.",
    remedy="Write '{taken_spelling}' or '{other_spelling}'.",
)
SHARE_OF_ZERO = Entry(
    code="share-of-zero",
    meaning="A share is taken of zero, or of a small correction where a reading may be meant.",
    doubts=(Aspect.UNCERTAINTIES,),
    fact="{what} takes a share of a value that is zero, so that share adds nothing.",
    remedy="Give it in the input's unit, or name what it is a share of, as in '{share} of x'. Beside a "
    "relative correction, write '{share} absolute'.",
)
SHARE_OF_CORRECTION = SHARE_OF_ZERO.worded(
    fact="{what} takes a share of that correction itself, which gives {taken_figure}. Of the reading "
    "'{reading}' it gives {other_figure}.",
    remedy="Write '{share} of {reading}' for that. If the correction itself is meant, write '{share} of "
    "{name}'.",
)
BARE_NUMBER = Entry(
    code="bare-number",
    meaning="An amount has no unit beside a value in %, ppm or the like.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.LIMIT,
    ),
    fact="{what} has no unit, so it is read as a pure number, which gives {taken_figure} and not "
    "{other_figure}.",
    remedy="Write '{taken_spelling}' or '{other_spelling}'.",
)
DECIBELS = Entry(
    code="decibels-mixed",
    meaning="Decibels stand beside a linear quantity, or a share beside decibels.",
    doubts=(
        Aspect.UNCERTAINTIES,
        Aspect.MODEL,
        Aspect.LIMIT,
    ),
    fact="{what} is in decibels beside a linear quantity, and is read as the plain number {number}. It is "
    "{power} of a power ratio, or {amplitude} of an amplitude ratio.",
    remedy="Write '{power} of value' or '{amplitude} of value'.",
)
SHARE_BESIDE_DECIBELS = DECIBELS.worded(
    fact="{what} is a share beside a value in decibels, and is read as {taken_figure}. As a share of a "
    "power it is {power}, and of an amplitude {amplitude}.",
    remedy="Write it in dB, or '{share} of value' for a share of the number of decibels.",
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
    meaning="Units of one dimension but of different kinds, as Sv and Gy or mg/kg and µmol/mol, are taken as the same.",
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
    fact="'{name}' is in {unit}, which is read as a plain product of units, and so is scaled like a linear "
    "quantity. It may be a level, which converts by adding decibels.",
    remedy="Write a level as dBµV, dBm or the like, and convert it by name, as with voltage_from_dBuV(…). Write a "
    "density as its level in 1 Hz, and add dB_power(B / B_0) for a bandwidth B, with B_0 = 1 Hz.",
)
SCALES_DIFFER = Entry(
    code="scales-differ",
    meaning="A table's column 'Unit' and the input count readings from different zeros, as bara and barg do.",
    doubts=(Aspect.ESTIMATES,),
    fact="A reading of '{name}' is taken as {taken}, but the table's column of units makes it {other}.",
    remedy="Give the input and all its readings one unit.",
)
DECIMAL_UNCLEAR = Entry(
    code="decimal-unclear",
    meaning="A table with semicolons has numbers such as 700.000, and nothing shows what their point is.",
    doubts=(
        Aspect.ESTIMATES,
        Aspect.UNCERTAINTIES,
    ),
    fact="In the column '{heading}' of {file}, {number} is read as {taken}. The file has semicolons between its "
    "columns, so the point may instead group thousands, which gives {other}.",
    remedy='Beside \'file\', write decimal: "." for {taken}, or decimal: "," for {other}.',
)
UNIT_UNCLEAR = Entry(
    code="unit-unclear",
    meaning="A symbol such as pH, B or slpm is read as another unit than a laboratory usually means.",
    doubts=(
        Aspect.MODEL,
        Aspect.ESTIMATES,
    ),
    fact="'{name}' is in {symbol}, which is read as {taken}. It may also be {other}.",
    remedy="{remedy}",
)
