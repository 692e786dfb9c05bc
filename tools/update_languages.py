"""Gather the certificate's sentences into templates/languages/certificate.pot, and add new ones to each catalogue."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "templates/languages"
KEYWORDS = dict.fromkeys(("_", "N_", "say", "markup"))
SOURCES = {
    "python": (
        "src/uncdoc/report/certificate_wording.py",
        "src/uncdoc/report/views/calibration/*.py",
        "src/uncdoc/report/dcc/*.py",
    ),
    "jinja2.ext:babel_extract": ("templates/certificate.html", "templates/parts/calibration*.html"),
}


def sentences() -> list[str]:
    """Every sentence that is marked for translation, once."""
    found = []
    for method, patterns in SOURCES.items():
        for pattern in patterns:
            for path in sorted(ROOT.glob(pattern)):
                extracted = extract_from_file(method, path, KEYWORDS, options={"silent": "false"})
                found += [message for _, message, _, _ in extracted]
    return list(dict.fromkeys(found))


def rewrite(path: Path, wanted: list[str]) -> None:
    """Keeps the file's opening, up to its first blank line, and the translations that are still needed."""
    opening = path.read_bytes().partition(b"\n\n")[0].rstrip()
    with path.open("rb") as file:
        known = {message.id: message.string for message in read_po(file)}
    catalogue = Catalog()
    for sentence in wanted:
        catalogue.add(sentence, known.get(sentence, "")).flags.clear()
    with path.open("wb") as file:
        file.write(opening + b"\n\n")
        write_po(file, catalogue, width=0, omit_header=True)


if __name__ == "__main__":
    for catalogue_path in sorted(FOLDER.glob("*.po*")):
        rewrite(catalogue_path, sentences())
