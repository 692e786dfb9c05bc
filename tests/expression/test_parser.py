import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from uncdoc.errors import Invalid
from uncdoc.expression.calculus import evaluate, gradient, scalar
from uncdoc.expression.parser import parse_expression
from uncdoc.expression.tree import as_text, names
from uncdoc.report.maths import formula


@pytest.mark.parametrize(
    ("text", "value"),
    [("-2^2", -4), ("2^3^2", 512), ("2**-1", 0.5), ("8/4/2", 1), ("8-4-2", 2), ("2*-3", -6), ("2 × 3²", 18),
     ("min(3, 1, 2)", 1), ("if_below(1, 2, 10, 20)", 10), ("1e-3*.5", 5e-4)],
)  # fmt: skip
def test_precedence(text, value):
    assert evaluate(parse_expression(text), {}) == value


@pytest.mark.parametrize(
    "text",
    ["__import__('os')", "a.b", "a[0]", "lambda: 1", "2 x", "(a", "a +", "log(2)", "max(a, 0,5)", "a; b", ""],
)
def test_anything_but_arithmetic_is_refused(text):
    with pytest.raises(Invalid):
        parse_expression(text)


PIECES = [
    *"+-*/^(), =.",
    "x",
    "ρ",
    "pi",
    "0",
    "2",
    "1e400",
    "1e-9",
    "sqrt(",
    "max(",
    "ln(",
    "kelvin(",
    "²",
    "**",
]


@settings(max_examples=1500)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=16).map("".join), st.text(max_size=20)))
def test_any_text_gives_a_usable_tree_or_a_cause_and_remedy(text):
    try:
        tree = parse_expression(text)
    except Invalid as error:
        assert error.cause and error.remedy
        return
    assert as_text(parse_expression(as_text(tree))) == as_text(tree)
    assert list(gradient(tree)) == names(tree)
    for node in (tree, *gradient(tree).values()):
        evaluate(node, dict.fromkeys(names(tree), scalar(0.5)))
        assert formula(node)
