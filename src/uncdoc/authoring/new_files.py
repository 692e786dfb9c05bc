"""What the imports have in common: safe text for YAML and the terminal, and writing that overwrites nothing."""

import json
import re
import textwrap
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from uncdoc.errors import Where, located, quoted, refusal
from uncdoc.project.folder import Folder

_PLAIN = re.compile(r"[-+]?\d[\w .%°/^·*+-]*|[^\W\d_][\w .%°/()+-]*")
_TYPED_WORDS = ("null", "true", "false", "yes", "no", "on", "off")
_ID = re.compile(r"\w[\w-]{0,79}")
_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # no file on Windows has these names


@dataclass(frozen=True)
class ImportReport:
    """What an import wrote, what it has to tell the user, and whether it reproduced the source's total."""

    written: Path
    lines: tuple[str, ...]
    agrees: bool | None  # None where there is no total to compare with
    also_written: tuple[Path, ...] = ()  # where a sheet holds several budgets
    not_checked: tuple[str, ...] = ()  # the reasons, for which a budget is marked so


def is_device(name: str) -> bool:
    """Whether Windows reserves this name for a device."""
    return bool(_DEVICES.fullmatch(name))


def printable(line: str) -> str:
    """A line with a space for each control character, so that a user's text cannot steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in line)


def scalar(text: str) -> str:
    """Text that YAML will read back as the same text."""
    if _PLAIN.fullmatch(text) and text == text.strip() and text.lower() not in _TYPED_WORDS:
        return text
    escaped = json.dumps(text, ensure_ascii=False)
    # The YAML reader straightens curly quotes, unless they are escaped.
    characters = []
    for character in escaped:
        if character.isprintable() and character not in "“”„‘’":
            characters.append(character)
        else:
            characters.append(f"\\U{ord(character):08x}")
    return "".join(characters)


def comment(text: str, indent: str = "") -> list[str]:
    """A text as lines of YAML comment."""
    return textwrap.wrap(printable(text), 100, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")


def read_file(file: Path) -> bytes:
    """The bytes of a file to import, under the same limits as a project's own files."""
    real = file.resolve()
    return Folder(real.parent).read(real.name, Where(str(file), 0))


def new_file(into: Path, kind: str, name: str | None, file: Path) -> Path:
    """A free path for a `kind` of file (budget, certificate), named after `file` unless `name` is given."""
    if not (into / "project.yaml").is_file():
        raise refusal(
            Where(str(into), 0),
            "This is not a project: it has no project.yaml.",
            f"Make one: uncdoc new {into}",
        )
    if name is None:
        name = re.sub(r"\W+", "-", unicodedata.normalize("NFC", file.stem).lower()).strip("-")[:80] or kind
    if not _ID.fullmatch(name) or is_device(name):
        remedy = "Give --name with letters, digits and hyphens, such as micrometer-25."
        raise refusal(Where(file.name, 0), f"{quoted(name)} cannot be the id of a {kind}.", remedy)
    with located(Where(f"{kind}s", 0)):
        taken = {Path(other).name.casefold(): other for other in Folder(into).files(f"{kind}s")}
    other = taken.get(f"{name}.yaml".casefold()) or taken.get(f"{name}.yml".casefold())
    if other:
        raise refusal(
            Where(other), f"This {kind} exists already, and is kept.", "Give another id with --name."
        )
    return into / f"{kind}s" / f"{name}.yaml"


def write_new(
    files: Mapping[Path, bytes], remedy: str = "Check the folder, or give another id with --name."
) -> None:
    """Write all of the files or none, and overwrite nothing."""
    created: list[Path] = []
    try:
        for path, data in files.items():
            path.parent.mkdir(exist_ok=True)
            with path.open("xb") as stream:
                created.append(path)
                stream.write(data)
    except BaseException as error:
        for made in created:
            made.unlink()
        if not isinstance(error, OSError):
            raise
        where = Where(f"{path.parent.name}/{path.name}", 0)
        cause = f"The file cannot be written: {error.strerror}."
        raise refusal(where, cause, remedy) from None
