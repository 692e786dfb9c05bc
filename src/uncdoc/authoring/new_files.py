"""Where an import puts its file. Nothing that exists is overwritten."""

import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from uncdoc.authoring.spreadsheet.importer import _DEVICES, _ID
from uncdoc.errors import Where, located, quoted, refusal
from uncdoc.project.folder import Folder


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
    if not _ID.fullmatch(name) or _DEVICES.fullmatch(name):
        remedy = "Give --name with letters, digits and hyphens, such as micrometer-25."
        raise refusal(Where(file.name, 0), f"{quoted(name)} cannot be the id of a {kind}.", remedy)
    with located(Where(f"{kind}s", 0)):
        taken = {Path(other).name.casefold(): other for other in Folder(into).files(f"{kind}s")}
    if other := taken.get(f"{name}.yaml".casefold()) or taken.get(f"{name}.yml".casefold()):
        raise refusal(
            Where(other), f"This {kind} exists already, and is kept.", "Give another id with --name."
        )
    return into / f"{kind}s" / f"{name}.yaml"


def write_new(files: Mapping[Path, bytes]) -> None:
    """All of them, or none."""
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
        where, cause = (
            Where(f"{path.parent.name}/{path.name}", 0),
            f"The file cannot be written: {error.strerror}.",
        )
        raise refusal(where, cause, "Check the folder, or give another id with --name.") from None
