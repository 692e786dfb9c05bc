"""Coverage factors as sheets write them, and the numbers that may be one."""

import re

USUAL_K = (2.0, 3.0, 1.96)  # the likeliest first
K_LIMIT = 20  # Student's t for one degree of freedom is 14 at 95.45 %
K_EQUALS = re.compile(r"(?i)(?<![^\W\d])k\s*[=≈]\s*(\d+(?:[.,]\d+)?)")
SIGMAS = re.compile(r"\b([123]) ?(?:σ|s\b|sigma)")


def coverage_in(text: str) -> float | None:
    """The coverage factor that a text such as `normal (k = 2)` or `2σ` states, if any."""
    match = K_EQUALS.search(text) or SIGMAS.search(text)
    if not match:
        return None
    return float(match[1].replace(",", ".")) or None


def may_be_coverage_factor(number: float) -> bool:
    """Whether a factor may expand an uncertainty. A larger one is more likely to convert a unit."""
    return 1 < number < K_LIMIT
