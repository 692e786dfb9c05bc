"""A certificate's pages with English figures and verdicts, which are what the checks on pages read."""

import re

from uncdoc.audit.verify.printed import Printed, squeezed
from uncdoc.report.certificate_wording import OUTCOME_WORDS
from uncdoc.report.languages import Language


def as_english(pages: Printed, language: Language) -> Printed:
    """The pages with a decimal point, and with each outcome of a decision in English. The rest is unchanged."""
    if not language.sentences and language.decimal_sign == ".":
        return pages
    english = {squeezed(language.say(word)).lower(): word for word in OUTCOME_WORDS}
    # The longest first, so that 'nicht bestanden' is not taken for 'bestanden'.
    words = sorted(map(language.say, OUTCOME_WORDS), key=len, reverse=True)
    patterns = [r"\s+".join(map(re.escape, word.split())) for word in words]
    verdicts = re.compile(rf"(?i)(?<!\w)(?:{'|'.join(patterns)})(?!\w)")
    decimal_sign = re.compile(rf"(?<=\d){re.escape(language.decimal_sign)}(?=\d)")

    def in_english(verdict: re.Match[str]) -> str:
        return english.get(squeezed(verdict[0]).lower(), verdict[0])

    texts = []
    ends = [*pages.starts[1:], len(pages.text)]
    for start, end in zip(pages.starts, ends, strict=True):
        text = decimal_sign.sub(".", pages.text[start : end - 1])
        texts.append(verdicts.sub(in_english, text))
    return Printed(texts)
