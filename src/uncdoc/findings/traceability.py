"""Findings about certificates and the chain to the SI."""

from uncdoc.findings.entry import Aspect, Entry

EXPIRED = Entry(
    code="certificate-expired",
    meaning="A certificate is used after its `valid_until`.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' expired on {day}, before {occasion}. {affected}",
    flag="expired",
)
NOT_ISSUED = Entry(
    code="certificate-not-issued",
    meaning="A certificate is dated after the document, or after the measurement that uses it.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' is not yet issued: it is dated {day}, after {occasion}. {affected}",
    flag="not yet issued",
)
NOT_CALIBRATED = NOT_ISSUED.worded(
    fact="The certificate '{certificate}' was not yet issued: it dates from {day}, after {occasion}. "
    "{affected}",
)
SUPERSEDED = Entry(
    code="certificate-superseded",
    meaning="A certificate is used after the standard was calibrated again, by an input that does not cite the "
    "new certificate too.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' was superseded by '{successor}' on {day}, before {occasion}. "
    "{affected}",
    flag="superseded, but used",
)
PARENT_EXPIRED = Entry(
    code="certificate-parent-invalid",
    meaning="A certificate is traceable to another, its *parent*, which on the day of the calibration had "
    "expired, was superseded or did not yet exist.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The parent '{parent}' was not valid when '{certificate}' was calibrated on {calibrated}: it had "
    "expired on {day}. {affected}",
    flag="parent not valid",
)
PARENT_LATER = PARENT_EXPIRED.worded(
    fact="The parent '{parent}' was not valid when '{certificate}' was calibrated on {calibrated}: it "
    "dates from {day}. {affected}",
)
PARENT_SUPERSEDED = PARENT_EXPIRED.worded(
    fact="The parent '{parent}' was not valid when '{certificate}' was calibrated on {calibrated}: it had "
    "been superseded by '{successor}' on {day}. {affected}",
)
PARENT_AFTER_USE = PARENT_EXPIRED.worded(
    fact="The parent '{parent}' dates from {day}, after '{certificate}' was in use. {affected}",
)
PARENT_OF_UNDATED = PARENT_EXPIRED.worded(
    fact="The certificate '{certificate}' has no date, so nothing shows that it was made before its parent "
    "'{parent}' expired on {day}. {affected}",
    remedy="Give its 'issued'.",
)
ISSUED_BEFORE_CALIBRATION = Entry(
    code="certificate-dates",
    meaning="A certificate's dates of calibration, issue and expiry are out of order.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' is issued on {issued}, before its calibration on {calibrated}.",
    flag="dates disagree",
)
CALIBRATED_AFTER_EXPIRY = ISSUED_BEFORE_CALIBRATION.worded(
    fact="The certificate '{certificate}' dates from {calibrated}, after its last valid day.",
)
LOOP = Entry(
    code="certificate-loop",
    meaning="Certificates are traceable to each other in a circle.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The chain of certificates goes in a loop, through {certificates}. {affected}",
    flag="chain loops",
)
UNKNOWN_PARENT = Entry(
    code="certificate-dangling",
    meaning="`traceable_to` or `supersedes` names something that is not in the project.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' is traceable to {parent}, which is neither a certificate, a "
    "reference nor SI. {affected}",
    remedy="{hint}",
    flag="unknown link",
)
UNKNOWN_PREDECESSOR = UNKNOWN_PARENT.worded(
    fact="The certificate '{certificate}' supersedes {older}, which is not in the project.",
)
UNTRACEABLE = Entry(
    code="certificate-untraceable",
    meaning="A certificate has no `traceable_to`, so the chain does not reach the SI or a stated reference.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The chain stops at the certificate '{certificate}', short of the SI or a stated reference. "
    "{affected}",
    remedy="Give its 'traceable_to'.",
    flag="chain stops here",
)
UNDOCUMENTED = Entry(
    code="certificate-undocumented",
    meaning="A certificate has no scan, and states too little. Of its date, uncertainty, issuer and number it "
    "lacks at least two, and one of those is the date or the uncertainty.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' states no {lacking}, and has no scan, so it documents no link of "
    "the chain (ISO/IEC 17025, 6.5.1). {affected}",
    remedy="Add them, or its scan as 'file'.",
    flag="not documented",
)
BETTER_THAN_PARENT = Entry(
    code="certificate-better-than-parent",
    meaning="A certificate states a smaller uncertainty than every certificate that it is traceable to.",
    doubts=(
        Aspect.TRACEABILITY,
        Aspect.UNCERTAINTIES,
    ),
    fact="The certificate '{certificate}' states a standard uncertainty of {own}, and its parent "
    "'{parent}' one of at least {parents}. An uncertainty cannot shrink down the chain. {affected}",
    remedy="Check both, and its 'traceable_to'.",
    flag="better than its parent",
)
TYPED_UNCERTAINTY = Entry(
    code="certificate-contradicted",
    meaning="A figure that is typed in a budget disagrees with the certificate that it cites.",
    doubts=(
        Aspect.TRACEABILITY,
        Aspect.UNCERTAINTIES,
    ),
    fact="'{name}' of {budget} cites the certificate '{certificate}' for a standard uncertainty of "
    "{typed}, and that states {stated}.",
    remedy="Correct it, or take the figures with 'certificate:'.",
    flag="contradicted",
)
TYPED_VALUE = TYPED_UNCERTAINTY.worded(
    fact="'{name}' of {budget} cites the certificate '{certificate}' for the value {typed}, and that "
    "states {stated}.",
    remedy="Correct it, or take the figures with 'certificate:'.",
)
OUT_OF_RANGE = Entry(
    code="certificate-out-of-range",
    meaning="A certificate's result or curve is used outside the calibrated range.",
    doubts=(
        Aspect.TRACEABILITY,
        Aspect.ESTIMATES,
        Aspect.UNCERTAINTIES,
    ),
    fact="'{name}' of {budget} uses the certificate '{certificate}'{purpose} {excess}.{effect}",
    flag="used out of range",
)
CERTIFIED_CURVE_OUT_OF_RANGE = OUT_OF_RANGE.worded(
    fact="'{name}' of {budget} uses the curve '{curve}' {excess}.",
)
FIT_OUT_OF_RANGE = Entry(
    code="fit-out-of-range",
    meaning="A curve that a budget fits is used beyond the points that it was fitted to.",
    doubts=(Aspect.MODEL,),
    fact="'{name}' of {budget} uses the curve '{curve}' {excess}.",
)
STEEP = Entry(
    code="certificate-steep",
    meaning="A certificate's table is so steep that the uncertainty of where it is read matters. That uncertainty "
    "is not propagated.",
    doubts=(
        Aspect.TRACEABILITY,
        Aspect.UNCERTAINTIES,
    ),
    fact="'{name}' of {budget} is read from '{table}' where that is so steep that the uncertainty of "
    "'{position}' matters, and this is not propagated.",
    remedy="Fit a curve, and write it in the model with its coefficients as inputs.",
    flag="too steep to read",
)
SCAN_MISSING = Entry(
    code="certificate-scan-missing",
    meaning="The scan that a certificate names with `file` is not there.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The scan {file} of the certificate '{certificate}' is missing.",
    flag="scan missing",
)
MOVED = Entry(
    code="standard-moved",
    meaning="Between its last two calibrations, a standard changed by more than their uncertainties and the "
    "allowance for drift explain.",
    doubts=(Aspect.TRACEABILITY,),
    fact="The certificate '{certificate}' shows that the standard has moved: {result} changed by {change} since "
    "{since}. That is over the limit, which is {uncertainty} for the uncertainty of the two calibrations "
    "plus {drift} allowed for drift. "
    "Work in that period may be affected (ISO/IEC 17025, 7.10).",
    remedy="'uncdoc impact LAB {id}' lists the jobs. Then accept this finding, with what was done.",
    flag="moved too far",
)
DRIFT_OVERDUE = Entry(
    code="drift-understated",
    meaning="A drift that is estimated from a standard's certificates is zero, or is for a shorter time than has "
    "passed since its calibration.",
    doubts=(
        Aspect.TRACEABILITY,
        Aspect.UNCERTAINTIES,
    ),
    fact="The drift of '{name}' is {taken}, for {covered} days. On {day}, {passed} days have passed since "
    "the calibration of '{certificate}', which at that rate gives {other}.",
    remedy="Give the certificate its 'valid_until': the drift is then for that period.",
    flag="drift understated",
)
DRIFT_ZERO = DRIFT_OVERDUE.worded(
    fact="The drift of '{name}' is zero, since its certificates state the same figure. They show only that "
    "it moved by less than about their uncertainty, {uncertainty}.",
    remedy="Remove 'drift: true', and give the drift as a component.",
)
