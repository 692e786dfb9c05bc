"""What instruments/<id>.yaml may hold."""

from uncdoc.project.spec.base import Flag, Many, PlainText, QuantityText, Spec
from uncdoc.project.spec.component import ComponentSpec


class RangeSpec(Spec):
    """One range of an instrument, with the components that hold on it."""

    range: QuantityText
    """The range, which '% of range' is a percentage of."""
    up_to: QuantityText | None = None
    """The largest reading on it, where that is not the range itself."""
    digit: QuantityText | None = None
    """What one digit is worth on it."""
    uncertainty: Many[ComponentSpec]
    """The components that hold on this range. Every range lists the same ones, in the same order."""


class InstrumentSpec(Spec):
    """An instrument. Its errors are common to all its readings, except the random ones."""

    may_be_empty = ("parameters",)

    title: PlainText = ""
    """The instrument's name and tag."""
    tag: PlainText = ""
    """Its tag in a station's list of instruments, such as PT-101; the file's name unless given."""
    description: PlainText = ""
    """Make, range, where it is installed."""
    like: PlainText = ""
    """Another instrument whose specification this one copies, with errors of its own."""
    source: PlainText = ""
    """The certificate or reference behind components that name none."""
    certificate: PlainText = ""
    """certificate or certificate.result: it corrects every reading, and gives the calibration's uncertainty."""
    drift: Flag = False
    """Add a drift, estimated from the certificates that this one supersedes."""
    parameters: dict[PlainText, QuantityText] = {}
    """Quantities that the stated uncertainties refer to: span, url, interval."""
    uncertainty: Many[ComponentSpec] = ()
    """The components of its uncertainty."""
    ranges: tuple[RangeSpec, ...] = ()
    """Further components, whose amount depends on the range that a reading is made on."""
    overall: ComponentSpec | None = None
    """One figure that is used instead of the components."""
