"""What a newcomer who typed this most likely meant."""

import re

from uncdoc.gum.distributions import BOUNDED

_HALF_WIDTH = "Give the limits as 'half_width', and their shape as 'distribution'."
_DIVISOR = "There is no divisor: give 'half_width' with its 'distribution', or 'expanded' with its 'k'."
_COVERAGE = "Write 'coverage: {k: 2}' or 'coverage: {probability: 95 %}'."

# By a key that is allowed at the place: the remedy for other words. A lookalike may mean another amount.
_OTHER_WORDS = {
    "half_width": {
        "U": "An expanded uncertainty is 'expanded', with its 'k'.",
        "u": "A standard uncertainty is 'standard'.",
        **dict.fromkeys((*BOUNDED, "uniform"), _HALF_WIDTH),
        **dict.fromkeys(("limit", "tolerance", "mpe", "range"), _HALF_WIDTH),
        **dict.fromkeys(("divisor", "normal", "value", "size"), _DIVISOR),
    },
    "coverage": dict.fromkeys(("k", "probability", "confidence"), _COVERAGE),
    "uncertainty": dict.fromkeys(
        ("standard", "expanded", "half_width", "resolution", "k", "distribution", "u"),
        "It belongs under 'uncertainty:', indented further than that.",
    ),
}
_OTHER_CHOICES = {
    **{name: shape.other_names for name, shape in BOUNDED.items()},
    "trapezoidal": r"trap\w*",
    "normal": r"gauss\w*|n|t|student\w*",
}
_SHAPES = {
    "uncertainty": "Say what kind of figure it is: {standard: 0.3 µm}, {expanded: 0.6 µm, k: 2} or "
    "{half_width: 0.6 µm}.",
    "coverage": _COVERAGE,
    "readings": "Put the readings in brackets, as in [25.001, 25.002], or write {file: …, column: …}.",
    "accepted": "Write each entry like {code: source-missing, reason: Why it can stand.}",
}


def for_key(key: str, known: list[str]) -> str:
    """A hint for a key that is not among the known ones: a sentence with a space after it, or nothing."""
    if re.match(r"\w+(:\S| ?=)", key):
        return "Write a colon and a space after the key, as in 'k: 2'. "
    for marker, words in _OTHER_WORDS.items():
        hint = words.get(key) or words.get(key.lower())
        if hint and marker in known:
            return hint + " "
    return ""


def for_choice(given: str, choices: list[str]) -> str:
    """A hint for a word that is another name of one of the choices, or nothing."""
    for choice in choices:
        if choice in _OTHER_CHOICES and re.fullmatch(_OTHER_CHOICES[choice], given.lower()):
            return f"It is called '{choice}' here. "
    return ""


def for_shape(key: str, known: list[str]) -> str:
    """The remedy for one value where keys belong."""
    keys = f" The keys are: {', '.join(known)}." if known else ""
    return _SHAPES.get(key, f"Write them indented below it, or as {{key: value}}.{keys}")
