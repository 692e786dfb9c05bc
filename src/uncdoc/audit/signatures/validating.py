"""Who signed a PDF, and whether a certificate that the user trusts vouches for them. No network is used."""

import io
import logging
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from uncdoc.audit.carried import read_file
from uncdoc.audit.signatures.signature import INSTALL, Signature
from uncdoc.errors import Invalid, Where, located
from uncdoc.project.text import decode

DER_START = b"\x30"  # a binary certificate or key file begins with the tag of an ASN.1 sequence
_BEGIN = "-----BEGIN CERTIFICATE-----"
_END = "-----END CERTIFICATE-----"
_PEM = re.compile(f"{_BEGIN}([^-]+){_END}")


def has_pyhanko() -> bool:
    """Whether the optional library for signatures is installed."""
    try:
        return find_spec("pyhanko") is not None
    except ImportError:
        return False


@contextmanager
def quietly() -> Iterator[None]:
    """A block without logging or warnings, since pyHanko logs a traceback for each untrusted certificate."""
    before = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        logging.disable(before)


def read_signatures(data: bytes, count: int, trust: Sequence[Path]) -> list[Signature]:
    """The signatures of a PDF that has `count` of them."""
    if not has_pyhanko():
        return [Signature("", intact=None, remark=INSTALL)] * count
    with quietly():
        from pyhanko.pdf_utils.reader import PdfFileReader

        roots = []
        for path in trust:
            roots += _certificates(path)
        try:
            embedded = PdfFileReader(io.BytesIO(data), strict=False).embedded_signatures
        except Exception:  # pyHanko and asn1crypto raise many kinds
            embedded = []
        found = [_checked(signature, roots) for signature in embedded]
    while len(found) < count:  # one that pyHanko cannot read is broken
        found.append(Signature("an unknown signer", intact=False))
    return found


def _certificates(path: Path) -> list[Any]:
    """The certificates in a file that was given with --trust."""
    from pyhanko.keys import load_certs_from_pemder_data

    with located(Where(str(path), 0)):
        data = read_file(path)
        if not data.startswith(DER_START):  # PEM, as an editor or a mail program has left it
            blocks = _PEM.findall(decode(data, str(path)))
            data = "".join(f"{_BEGIN}\n{''.join(block.split())}\n{_END}\n" for block in blocks).encode()
        try:
            certificates = [found for found in load_certs_from_pemder_data(data) if found.subject.native]
        except (ValueError, TypeError):
            certificates = []
        if not certificates:
            raise Invalid(
                "The file holds no certificate.", "Give the signer's or its issuer's, as PEM or DER."
            )
    return certificates


def _checked(embedded: Any, roots: list[Any]) -> Signature:
    """What pyHanko finds of one signature, with `roots` as the certificates to trust."""
    from pyhanko.sign.validation import SignatureCoverageLevel

    try:
        certificate = embedded.signer_cert
        signer = certificate.subject.human_friendly
        stated = embedded.self_reported_timestamp
        status = _status(embedded, roots, None)
        is_whole = status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION
        was_trusted = bool(
            roots and stated and not status.trusted and _status(embedded, roots, stated).trusted
        )
    except Exception as error:
        return Signature("", intact=None, remark=f"pyHanko says: {str(error)[:160].rstrip('.')}.")
    if status.trusted:
        remark = "its certificate leads to one given with --trust. Revocation was not checked."
    elif was_trusted:
        remark = "its certificate is not valid today. It was at that time, but only the signer vouches for the time."
    elif roots:
        remark = "its certificate is not a valid one for signing from any given with --trust."
    else:
        remark = "anybody can make a certificate with this name. Give one that you trust with --trust."
    intact = bool(status.intact and status.valid and is_whole)
    return Signature(
        signer=signer,
        intact=intact,
        trusted=intact and bool(status.trusted),
        remark=remark,
        time=stated.isoformat(" ", "minutes") if stated else "",
        fingerprint=certificate.sha256.hex(),
    )


def _status(embedded: Any, roots: list[Any], moment: datetime | None) -> Any:
    """pyHanko's status of a signature or a time stamp, at `moment` or else now."""
    from pyhanko.sign.validation import validate_pdf_signature, validate_pdf_timestamp
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    # An empty list of roots keeps the operating system's out.
    context = ValidationContext(trust_roots=roots, allow_fetching=False, moment=moment)
    if embedded.sig_object_type == "/DocTimeStamp":
        return validate_pdf_timestamp(embedded, context, skip_diff=True)
    usage = KeyUsageConstraints(
        key_usage={"digital_signature", "non_repudiation"}, match_all_key_usages=False
    )
    if embedded.signer_cert.key_usage_value is None:  # which restricts nothing (RFC 5280, 4.2.1.3)
        usage = KeyUsageConstraints(key_usage=set())
    return validate_pdf_signature(embedded, context, context, key_usage_settings=usage, skip_diff=True)
