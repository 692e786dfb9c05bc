"""Where a shipped formula comes from, in words for a reader who does not know the program."""

_WORDS = {
    "read second-hand in public programs": "as quoted in published software",
    "read second-hand in": "as quoted in",
    "by uncdoc's own convention": "by a convention that no standard prescribes",
    "uncdoc's own convention": "a convention that no standard prescribes",
}
# Symbols in the notes on the functions of ISO 6976.
_SYMBOLS = {
    "x(j)": "x(j) is the mole fraction of component j",
    "M(j)": "M(j) its molar mass",
    "s(j,": "s(j, t₂) its summation factor",
    "Hg(j,": "Hg(j, t₁) its gross molar calorific value",
    "L(t₁)": "L(t₁) the molar enthalpy of vaporisation of water",
    "Z = ": "Z the compression factor",
    "V = ": "V the molar volume, R the molar gas constant, T₂ the temperature t₂ in kelvin",
    "p₀": "p₀ = 101.325 kPa",
}


def for_readers(text: str) -> str:
    for written, printed in _WORDS.items():
        text = text.replace(written, printed)
    return text


def with_legend(note: str) -> str:
    """A function's note, and what the symbols of any sums over a gas's components stand for."""
    if "x(j)" not in note:
        return note
    meanings = [meaning for written, meaning in _SYMBOLS.items() if written in note]
    return f"{note} Here {', '.join(meanings)}."
