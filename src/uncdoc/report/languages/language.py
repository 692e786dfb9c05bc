"""One language: its sentences, its decimal sign, its dates and its lists."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from markupsafe import Markup, escape

from uncdoc.errors import listed

FIELD = re.compile(r"\{(\w+)\}")


def N_(sentence: str) -> str:
    """Marks a sentence for the catalogues, where it is translated later."""
    return sentence


@dataclass(frozen=True)
class Language:
    """A language's translations and conventions. A sentence is known by its English text, and has fields in braces."""

    code: str = "en"
    sentences: Mapping[str, str] = field(default_factory=dict)
    decimal_sign: str = "."
    warnings: tuple[str, ...] = ()  # about the project's own catalogue and translations

    @property
    def tag(self) -> str:
        """The language's code as HTML writes it: de-CH."""
        return self.code.replace("_", "-")

    @property
    def base(self) -> str:
        """The code without its region: the de of de_CH."""
        return self.code.partition("_")[0]

    def say(self, sentence: str, /, **fields: object) -> str:
        """An English sentence in this language, with its fields filled in."""
        # Not str.format: a catalogue may come from a stranger, and must not reach attributes.
        text = self.sentences.get(sentence, sentence)
        return FIELD.sub(lambda found: str(fields.get(found[1], found[0])), text)

    def markup(self, sentence: str, /, **fields: object) -> Markup:
        """The same as `say`, for a page. The translation is escaped, and so is any field that is not markup."""
        text = str(escape(self.sentences.get(sentence, sentence)))
        return Markup(FIELD.sub(lambda found: escape(fields.get(found[1], found[0])), text))

    def number(self, text: str) -> str:
        """Figures that uncdoc has set, with this decimal sign. Digits are grouped by spaces in every language."""
        return re.sub(r"(?<=\d)\.(?=\d)", self.decimal_sign, text)

    def day(self, day: date) -> str:
        """A date as this language writes it."""
        if self.code == "en":
            return day.isoformat()  # nobody takes it for month and day the other way round
        from babel.dates import format_date

        return str(format_date(day, "medium", locale=self.code))

    def listed(self, items: Iterable[str]) -> str:
        """The items as a phrase in this language: `a, b and c`."""
        if self.code == "en":
            return listed(items)
        from babel.lists import format_list

        return str(format_list(list(items), locale=self.code))


ENGLISH = Language()
