"""The one reader of text files."""

import codecs
import re
import unicodedata

from uncdoc.errors import ProjectError, Where, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE = "Save it as UTF-8 (in Excel: 'CSV UTF-8')."
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_UTF8_SIGN = re.compile(rb"[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")
# What other code pages turn into when read as Windows-1252: whole words of accented letters (Cyrillic,
# Greek), or punctuation inside a word (æøå from DOS and old Macs, Polish letters).
_FOREIGN = re.compile(r"[À-ÖØ-öø-ÿ]{4}|[A-Za-z][›†‡„¿¾Œ¥£][a-z]|(?<![^\s\d(\[])[ø¡][CF]\b")


def decode(data: bytes, file: str) -> str:
    """The text of a file, with LF line ends."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            before = data[: error.start].decode(encoding, "replace")
            family = "-".join(encoding.upper().split("-")[:2])  # UTF-16 for utf-16-le
            raise _refused(file, before, f"The file starts as {family} but is damaged here.") from None
        text = _windows(data, file, error.start)
    # Ctrl-Z ends files from DOS programs; a mark inside is left where two files were joined.
    text = _with_lf(text).rstrip("\x1a\x00").replace("\ufeff", "")
    if control := _CONTROL.search(text):
        raise _refused(
            file,
            text[: control.start()],
            f"The file is not text: it holds the control code {ord(control[0])}.",
        )
    return unicodedata.normalize("NFC", text)


def _with_lf(text: str) -> str:
    # CR CR LF is what a program leaves that writes CR LF to a Windows text stream.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    """The encoding that a file's mark gives. Without one, UTF-16 shows in the zero half of each Latin letter."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:4000]
    even = start[::2].count(0)
    odd = start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _windows(data: bytes, file: str, first_bad: int) -> str:
    """The text of a file that is not UTF-8, if the Western Windows code page makes sense of it."""
    text = data.decode("cp1252", "replace")
    if _CONTROL.search(text.rstrip("\x1a\x00")):
        return text  # refused by the caller, as not being text at all
    if _UTF8_SIGN.search(data):
        raise _refused(file, text[:first_bad], "The file mixes UTF-8 with another encoding, as on this line.")
    odd = re.search("\ufffd", text) or _FOREIGN.search(text)
    if odd:
        raise _refused(
            file,
            text[: odd.start()],
            "The file's encoding is neither UTF-8, UTF-16 nor the Western Windows code page (1252), "
            "so letters on this line cannot be told.",
        )
    return text


def _refused(file: str, before: str, cause: str) -> ProjectError:
    """The error for the line on which the text `before` ends."""
    return refusal(Where(file, _with_lf(before).count("\n") + 1), cause, _SAVE)
