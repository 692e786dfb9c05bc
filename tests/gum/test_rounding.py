import pytest

from uncdoc.gum.rounding import Rounded, round_result


@pytest.mark.parametrize(
    ("value", "U", "up", "expected"),
    [
        (1.23456, 0.0996, False, ("1.23", "0.10", 0)),
        (1.23456, 0.996, False, ("1.2", "1.0", 0)),
        (1.23456, 0.0121, True, ("1.235", "0.013", 0)),
        (1.0, 0.1 + 0.2, True, ("1.00", "0.30", 0)),
        (1.2449, 0.1249, False, ("1.24", "0.12", 0)),  # not rounded twice
        (299999, 1648, False, ("300000", "1600", 0)),
        (-0.0001, 0.5, False, ("0.00", "0.50", 0)),
        (50000838, 92.48, False, ("50000838", "92", 0)),
        (1.6605e-27, 2e-30, False, ("1.6605", "0.0020", -27)),
        (6.02214e23, 3e19, False, ("6.02214", "0.00030", 23)),
        (3.0, 0.0, False, ("3", "0", 0)),
    ],
)
def test_two_digits_and_the_value_to_match(value, U, up, expected):
    assert round_result(value, U, up) == Rounded(*expected)
