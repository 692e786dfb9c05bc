"""The texts of the regulations that come with uncdoc: today's, and each that a release has held.

`regulations/editions/NAME@VERSION.yaml` is the text that first came with that version. It is never edited.
"""

from functools import cache
from pathlib import Path

from uncdoc.project.folder import canonical
from uncdoc.version import release_number

SHIPPED = ("norway-2023", "norway-2001", "eu-ets-2022")
_FOLDER = Path(__file__).with_name("regulations")


def _text(path: Path) -> str:
    return canonical(path.name, path.read_bytes()).decode()


@cache
def current_edition(name: str) -> str:
    """Today's text of a regulation that comes with uncdoc."""
    return _text(_FOLDER / f"{name}.yaml")


@cache
def released_editions(name: str) -> dict[tuple[int, ...], str]:
    """The texts by the version that each first came with, oldest first."""
    texts = {}
    for path in _FOLDER.glob(f"editions/{name}@*.yaml"):
        version = path.stem.partition("@")[2]
        texts[release_number(version)] = _text(path)
    return dict(sorted(texts.items()))


def edition_of_version(name: str, version: str) -> str:
    """The text that came with a version, for a record that does not hold its own."""
    texts = [text for first, text in released_editions(name).items() if first <= release_number(version)]
    return texts[-1] if texts else current_edition(name)


def is_genuine(name: str, text: str) -> bool:
    """Whether uncdoc has ever come with this text. Anybody can write a laxer one into a record."""
    return name in SHIPPED and text in (current_edition(name), *released_editions(name).values())
