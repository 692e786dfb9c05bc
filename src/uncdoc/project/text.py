"""The one reader of text files."""

from uncdoc.errors import Where, refusal


def decode(data: bytes, file: str) -> str:
    """The text of a file, with LF line ends."""
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise refusal(Where(file), "The file is not UTF-8.", "Save it as UTF-8.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
