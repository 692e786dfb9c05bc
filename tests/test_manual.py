"""The guides' checks by hand are right, and a page that is wrong does not pass for one that runs."""

import re
from math import hypot, sqrt
from statistics import mean, stdev

import pytest
from manual import PageMismatch, follow, shows
from places import ROOT
from scipy import stats


def first_budget():
    readings = [50.12, 50.14, 50.13, 50.11, 50.13, 50.12]
    components = [1000 * stdev(readings) / sqrt(6), 10 / sqrt(12), 30 / 2, 8 / sqrt(3)]
    u = hypot(*components)
    return [mean(readings) - 50.003, *components, u, 2 * u / 1000]


def certificates():
    readings = [60.09, 60.11, 60.10]
    error = mean(readings) - (60 - 0.01)
    components = [1000 * stdev(readings) / sqrt(3), 10 / sqrt(12), 20 / 2, 10 / sqrt(3)]
    u = hypot(*components)
    dof = int(2 * (u / components[0]) ** 4)
    k = stats.t.ppf((1 + 0.9545) / 2, dof)
    return [error, *components, u, dof, k, k * u / 1000, error + k * u / 1000, 0.0025 * 60]


def station():
    components = [0.08 / 2, 0.10 / sqrt(3), 0.04 / sqrt(4), 0.10 / 2 / 0.995]
    u = hypot(*components)
    return [6000 * 1.0008 * 0.995, *components, u, 2 * u]


def checking():
    u = round(hypot(3.4, 3.0, 2.4, 1.2), 1)
    return [u, 2 * u, 100 * 2 * u / 5975, 5975 * 0.001 / sqrt(3)]


@pytest.mark.parametrize("calculate", [first_budget, certificates, station, checking])
def test_a_guides_check_by_hand_is_right_to_its_last_digit(calculate):
    page = ROOT / "docs/guides" / f"{calculate.__name__.replace('_', '-')}.md"
    table = page.read_text("utf-8").partition("| Step | Calculation | Result |")[2].partition("\n\n")[0]
    printed = re.findall(r"(?m)\| ([\d.]+)[^|]*\|$", table)
    for text, figure in zip(printed, calculate(), strict=True):
        assert text == f"{figure:.{len(text.partition('.')[2])}f}"


@pytest.mark.parametrize(
    ("shown", "found"),
    [
        ("", True),
        ("U = 0.033\n   K\n", True),
        ("E ...\nk = 2\n", True),
        ("U = 0.034 K\n", False),
        ("U = 0.03 ...\n", False),
        ("k = 2 ... U\n", False),
        ("E = 0.122 K k = 2\n", False),
    ],
)
def test_shown_output_may_be_wrapped_and_cut_but_not_changed(shown, found):
    assert shows(shown, "E = 0.122 K\nU = 0.033 K\nk = 2\n") is found


FILE = "```text\n# a.csv\n1\n2\n2\n```\n"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("```console\n$ uncdoc --version\nsomething else\n```", "the page shows"),
        ("```console\n$ uncdoc check nowhere\n```", "ends with 2, and not 0"),
        ("<!-- exit status 1 -->\n```console\n$ uncdoc --version\n```", "ends with 0, and not 1"),
        ("```console\n$ git no-such-command\n```", "ends with 1"),
        ("```console\n$ make\n```", "cannot be run"),
        ("```console\nuncdoc --version\n```", "no command"),
        (FILE + "```diff\n# a.csv\n-3\n+4\n```", "0 times"),
        (FILE + "```diff\n# a.csv\n-2\n+4\n```", "2 times"),
    ],
)
def test_a_wrong_page_is_noticed(text, complaint, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(text, "utf-8")
    with pytest.raises(PageMismatch, match=complaint):
        follow(page, tmp_path)
