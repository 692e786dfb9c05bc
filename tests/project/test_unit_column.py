"""A column 'Unit' beside the readings may count them from another zero than the input does."""

import pytest

import uncdoc


def messages(project, in_file, of_input):
    root = project(
        {
            "budgets/b.yaml": "model: y = x\n"
            f"inputs:\n  x: {{readings: {{file: data/x.csv, column: x}}, unit: {of_input}}}\n",
            "data/x.csv": f"x,Unit\n20.5,{in_file}\n20.7,{in_file}\n",
        }
    )
    findings = uncdoc.evaluate(root).to_dict()["findings"]
    return [finding["message"] for finding in findings if finding["code"] == "scales-differ"]


@pytest.mark.parametrize(
    ("in_file", "of_input"), [("bara", "barg"), ("barg", "bara"), ("°C", "K"), ("K", "°C")]
)
def test_another_zero_is_a_finding_with_both_meanings(project, in_file, of_input):
    [message] = messages(project, in_file, of_input)
    assert f"taken as 20.5 {of_input}," in message
    assert f"makes it 20.5 {in_file}." in message


@pytest.mark.parametrize(("in_file", "of_input"), [("barg", "barg"), ("bar", "barg"), ("degC", "°C")])
def test_units_that_agree_are_no_finding(project, in_file, of_input):
    assert messages(project, in_file, of_input) == []
