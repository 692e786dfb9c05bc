"""Whether a figure was taken before or after an adjustment or repair."""

import re

from uncdoc.authoring.dcc.xml_file import Element, text_at, words_at

BEFORE = "before"
AFTER = "after"

_WORK = r"(?:the )?(?:adjust\w*|repair|(?:der )?(?:justier\w*|justage|abgleich|reparatur)|justering)"
_WORDS = {
    BEFORE: re.compile(rf"(?i)(?:before|prior to|vor|før)[ _-]?{_WORK}|(?<![a-z])as[ _-]?(?:found|received)"),
    AFTER: re.compile(rf"(?i)(?:after|nach|etter)[ _-]?{_WORK}|(?<![a-z])as[ _-]?(?:left|returned)"),
}
_RESULT_TYPES = re.compile(r"(?i)measurementError|measuredValue|correction")
_RESULT_NAMES = re.compile(r"(?i)\berror\b|deviation|abweichung|correction|indicat")


def _stages_in(text: str) -> list[str]:
    return [stage for stage, pattern in _WORDS.items() if pattern.search(text)]


def without_stage(text: str) -> str:
    """A text without words such as 'as found' and 'after adjustment'."""
    for pattern in _WORDS.values():
        text = pattern.sub("", text)
    return text


def _own_words(node: Element) -> str:
    return f"{text_at(node, 'status')} {node.get('refType', '')} {words_at(node, 'name')}"


def holds_results(condition: Element) -> bool:
    """Whether a condition has the results of its stage inside it, as PTB's good-practice examples have."""
    if not _stages_in(_own_words(condition)):
        return False
    return any(
        _RESULT_TYPES.search(quantity.get("refType", "")) or _RESULT_NAMES.search(words_at(quantity, "name"))
        for quantity in condition.iterfind("data//quantity")
    )


def stage_of(node: Element) -> str:
    """`BEFORE` or `AFTER`, as the nearest enclosing element says. Nothing if none does."""
    for holder in (node, *node.iterancestors()):
        said = [_own_words(holder)]
        for condition in holder.findall("influenceConditions/influenceCondition"):
            if not holds_results(condition):  # or else its status is that of its own results
                said.append(text_at(condition, "status"))
        stages = _stages_in(" ".join(said))
        if len(stages) == 1:
            return stages[0]
    return ""
