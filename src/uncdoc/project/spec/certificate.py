"""certificates/<id>.yaml"""

from uncdoc.project.spec.base import Day, Many, Spec, Words


class CertificateSpec(Spec):
    """A calibration certificate."""

    number: Words = ""
    """The certificate's number."""
    issuer: Words = ""
    """The laboratory that issued it."""
    item: Words = ""
    """What was calibrated."""
    issued: Day | None = None
    """The date of issue."""
    valid_until: Day | None = None
    """The last day on which it may be relied on."""
    traceable_to: Many[Words] = ()
    """Certificate ids, or SI for a primary realisation."""
    file: Words = ""
    """A scan in the project; it is hashed."""
