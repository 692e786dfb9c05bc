"""gettext catalogues: the shipped one of a language, with the project's own laid over it."""

import contextlib
import io
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from uncdoc.errors import Problems, Where, first_of, listed, nearest, quoted, refusal
from uncdoc.project.load import Project
from uncdoc.project.spec.calibration import CalibrationSpec
from uncdoc.project.text import decode
from uncdoc.report.languages.language import ENGLISH, FIELD, Language
from uncdoc.resources import shipped_languages, shipped_templates

ALL_SENTENCES = "languages/certificate.pot"
_FORM = 'Write each entry as msgid "English" and msgstr "translation", on lines of their own.'


class Entry(NamedTuple):
    """One sentence of a catalogue."""

    translation: str  # empty where there is none, or it is marked as fuzzy
    where: Where


@lru_cache(maxsize=8)
def read_catalogue(data: bytes, file: str) -> dict[str, Entry]:
    """The entries of a gettext file, by their English sentences."""
    from babel.messages.pofile import read_po

    text = decode(data, file)
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # Babel prints its warnings
            catalogue = read_po(io.StringIO(text), abort_invalid=True)
    except Exception as error:  # a faulty header raises many kinds
        line = getattr(error, "lineno", 0) + 1
        raise refusal(Where(file, line), "This is not an entry of a gettext catalogue.", _FORM) from None
    for number, line_text in enumerate(text.splitlines(), 1):
        stripped = line_text.strip()
        # Babel would cut the first and the last letter off such a text.
        is_quoted = stripped.count('"') >= 2 and stripped.endswith('"')
        if stripped.startswith(("msgid", "msgstr", '"')) and not is_quoted:
            raise refusal(Where(file, number), "The text is not in straight double quotes.", _FORM)
    entries = {}
    for message in catalogue:
        if message.id and isinstance(message.id, str):
            translation = "" if message.fuzzy else str(message.string or "")
            entries[message.id] = Entry(translation, Where(file, message.lineno or 1))
    return entries


def shipped_catalogue(name: str) -> dict[str, Entry]:
    """The entries of a catalogue that comes with uncdoc, or none if there is no such file."""
    data = shipped_templates().get(name)
    return read_catalogue(data, name) if data else {}


def language_of(project: Project) -> Language:
    """The language of the project's certificate."""
    spec = project.spec.calibration
    if not spec:
        return ENGLISH
    language = _from_catalogues(project, spec)
    return replace(language, warnings=(*language.warnings, *_idle_translations(project, spec)))


def _idle_translations(project: Project, spec: CalibrationSpec) -> Iterator[str]:
    """A warning for each text under `translations` that no budget or certificate has."""
    known = [certificate.item for certificate in project.certificates.values()]
    for budget in project.budgets.values():
        for quantities in (budget.inputs, budget.constants, budget.outputs):
            known += [quantity.description for quantity in quantities.values()]
    for text in spec.translations:
        if text not in known:
            fact = f"no quantity or standard is described as {quoted(text)}."
            yield f"{spec.at('translations', text)}: {fact} {nearest(text, known)}".strip()


def _from_catalogues(project: Project, spec: CalibrationSpec) -> Language:
    """The language that `spec` names. A regional one, such as de_CH, builds on its base's catalogue."""
    code = spec.language
    where = spec.at("language")
    base = code.partition("_")[0]
    files = [f"templates/languages/{name}.po" for name in dict.fromkeys((base, code))]
    present = [file for file in files if project.folder.exists(file, where)]
    own: dict[str, Entry] = {}
    for file in present:
        own |= read_catalogue(project.folder.read(file, where), file)
    if code == "en" and not own:
        return ENGLISH
    shipped = shipped_catalogue(f"languages/{base}.po")
    if not (shipped or present or base == "en"):
        raise refusal(
            where,
            f"There is no catalogue for the language '{code}'.",
            f"Write {_choice_of_languages()}, or translate the sentences in {files[-1]}.",
        )
    _check_fields(own)
    sentences = _translations(shipped) | _translations(own)
    warnings = _warnings(own, sentences, present[-1], is_english=base == "en") if present else ()
    return Language(code, sentences, _decimal_sign(code, where), warnings)


def _choice_of_languages() -> str:
    """The shipped languages as a phrase: `en (English) or de (German)`."""
    from babel import Locale

    return listed((f"{code} ({Locale.parse(code).english_name})" for code in shipped_languages()), "or")


def _translations(entries: dict[str, Entry]) -> dict[str, str]:
    return {sentence: entry.translation for sentence, entry in entries.items() if entry.translation}


def _decimal_sign(code: str, where: Where) -> str:
    from babel import UnknownLocaleError
    from babel.numbers import get_decimal_symbol

    try:
        return str(get_decimal_symbol(code))
    except (UnknownLocaleError, ValueError):
        cause = f"The decimal sign and the dates of the language '{code}' are not known."
        raise refusal(where, cause, "Write its code from ISO 639, such as sv.") from None


def _check_fields(entries: dict[str, Entry]) -> None:
    """Refuses a translation with other fields than its sentence, since it would silently drop a figure."""
    problems = Problems()
    for sentence, entry in entries.items():
        wanted = set(FIELD.findall(sentence))
        if entry.translation and set(FIELD.findall(entry.translation)) != wanted:
            fields = listed(f"{{{name}}}" for name in sorted(wanted))
            remedy = f"Keep {fields} as written, and add none." if wanted else "Remove the braces."
            problems.add(entry.where, f"The translation of {quoted(sentence)} has other fields.", remedy)
    problems.raise_any()


def _warnings(
    own: dict[str, Entry], sentences: dict[str, str], file: str, *, is_english: bool
) -> tuple[str, ...]:
    """Warnings of unknown and of untranslated sentences in the project's own catalogue.

    They are no errors, so that a catalogue goes on working when a later uncdoc words a sentence anew.
    """
    known = shipped_catalogue(ALL_SENTENCES)
    found = []
    for sentence, entry in own.items():
        if sentence not in known:
            hint = nearest(sentence, known)
            found.append(f"{entry.where}: no certificate has the sentence {quoted(sentence)}. {hint}".strip())
    missing = [quoted(sentence, 40) for sentence in known if sentence not in sentences]
    if missing and not is_english:
        found.append(f"{file} has no translation of {first_of(missing, 5)}. Those are printed in English.")
    return tuple(found)
