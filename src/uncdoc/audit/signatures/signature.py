"""What is known of one signature."""

from dataclasses import dataclass

INSTALL = "Install pyHanko: run \"pip install '.[sign]'\" in uncdoc's checkout."


@dataclass(frozen=True)
class Signature:
    """A signature or a time stamp on a PDF."""

    signer: str  # the subject of its certificate
    intact: bool | None  # None where it could not be checked
    trusted: bool = False
    remark: str = ""  # why it is, or is not, trusted
    time: str = ""  # as the signer states it
    fingerprint: str = ""  # the certificate's SHA-256
    document_changed: bool = False  # an update has done more than sign

    def as_text(self) -> str:
        """Sentences that say who signed, whether the signature holds, and whether it is trusted."""
        if self.intact is None:
            return f"It has a signature that could not be checked. {self.remark}"
        if not self.intact:
            return f"The signature of {self.signer} is broken: it is not for these bytes."
        when = f", who gives the time as {self.time}" if self.time else ""
        trust = "Trust is established" if self.trusted else "Trust could not be established"
        if self.document_changed:
            return (
                f"Signed by {self.signer}{when}, but the signature does not vouch for the released pages: an update "
                f"has changed them. A signature that predates the change does not cover it. {trust}: {self.remark}"
            )
        return f"Signed by {self.signer}{when}. The signature is intact. {trust}: {self.remark}"
