"""Sign a dossier's PDF. The signature is appended, so the released bytes stay at the start of the file."""

import io
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from uncdoc.audit.carried import carried_files, opened, read_file
from uncdoc.audit.signatures.signature import INSTALL
from uncdoc.audit.signatures.updates import read_updates
from uncdoc.audit.signatures.validating import DER_START, has_pyhanko, quietly
from uncdoc.audit.verify.claims import read_claims
from uncdoc.audit.verify.pages import foreign_additions
from uncdoc.errors import Invalid, Where, located, refusal
from uncdoc.pipeline.output import remedy_for, write_file
from uncdoc.provenance.manifest import MANIFEST


class Signed(NamedTuple):
    """A signed PDF that has been written."""

    signer: str
    warnings: list[str]


def sign_pdf(path: Path, key: Path, password: Callable[[], bytes], out: Path, reason: str = "") -> Signed:
    """Write the PDF with a PAdES signature to `out`. `password` is asked for only if the key has one."""
    if not has_pyhanko():
        raise refusal(Where("uncdoc sign", 0), "Signing needs pyHanko, which is not installed.", INSTALL)
    with located(Where(str(path), 0)):
        data = read_file(path)
        updates = read_updates(data)
        warnings = _draft_warnings(updates.original)
        changes = updates.changes + foreign_additions(updates.original)
        if changes:
            raise Invalid(f"The PDF is not as uncdoc wrote it: {changes[0]}.", "Build it again.")
    if out.exists() and not out.samefile(path):
        raise refusal(
            Where(str(out), 0), "The file exists, and is not overwritten.", "Name another with --out."
        )
    with quietly():
        with located(Where(str(key), 0)):
            signer = _signer(read_file(key), password)
        with located(Where(str(path), 0)):
            signed = _with_signature(data, signer, updates.signatures + 1, reason)
    try:
        write_file(out, signed)
    except OSError as error:
        raise refusal(
            Where(str(out), 0), f"The file cannot be written: {error.strerror}.", remedy_for(error)
        ) from None
    return Signed(signer.signing_cert.subject.human_friendly, warnings)


def _draft_warnings(pdf: bytes) -> list[str]:
    """A warning unless the PDF shows that it is a released revision."""
    with opened(pdf) as reader:
        is_ours = bool(reader.metadata and str(reader.metadata.creator).startswith("uncdoc "))
    carried = carried_files(pdf, may_be_bare=is_ours)
    if not carried:
        return ["The PDF has no attachments to say whether it is released. A draft says so on every page."]
    if read_claims(carried[MANIFEST]).revision:
        return []
    return ["The document is a draft, and says so on every page."]


def _signer(key: bytes, password: Callable[[], bytes]) -> Any:
    """pyHanko's signer for a PKCS#12 file whose certificate is valid today."""
    if not key.startswith(DER_START):
        raise Invalid(
            "This is not a PKCS#12 file.", "Give the .p12 or .pfx file with your key and certificate."
        )
    signer = _opened(key, None) or _opened(key, password())
    if not signer:
        raise Invalid(
            "The password is wrong, or this is not a PKCS#12 file with a key and its certificate.",
            "Check both, and try again.",
        )
    certificate = signer.signing_cert
    start, end = certificate.not_valid_before, certificate.not_valid_after
    if not start <= datetime.now(UTC) <= end:
        raise Invalid(
            f"The certificate is valid only from {start:%Y-%m-%d} to {end:%Y-%m-%d}.", "Use a current one."
        )
    return signer


def _opened(key: bytes, password: bytes | None) -> Any:
    from pyhanko.sign.signers import SimpleSigner

    try:
        return SimpleSigner.load_pkcs12_data(key, (), password or None)
    except (ValueError, TypeError, AttributeError):
        return None


def _with_signature(data: bytes, signer: Any, number: int, reason: str) -> bytes:
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.misc import PdfError
    from pyhanko.sign import fields, signers
    from pyhanko.sign.general import SigningError

    details = signers.PdfSignatureMetadata(
        field_name=f"uncdoc signature {number}",
        subfilter=fields.SigSeedSubFilter.PADES,
        reason=reason or None,
    )
    try:
        signed = signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(data), strict=False), details, signer)
    except (PdfError, SigningError) as error:
        raise Invalid(
            f"The PDF cannot be signed: {str(error)[:160].rstrip('.')}.", "Sign it as it was built."
        ) from None
    return bytes(signed.getvalue())
