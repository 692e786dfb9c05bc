"""The file itself: its stored values, names, texts, size and bytes."""

import random
import subprocess
import sys
import zipfile
from io import BytesIO

import pytest
from places import EXAMPLES
from pytest import approx
from spreadsheets import built, figures_of, opened, recalculated, statuses, texts

from uncdoc.errors import ProjectError
from uncdoc.validation import selftest

SIMPLE = "model: y = 2 * x\ninputs: {x: {value: 1, uncertainty: {standard: 0.1}}}"


def assert_stored_values_agree(root):
    data, expected = built(root)
    book = opened(data, values=True)
    assert figures_of(book) == [approx(row, rel=1e-8) for row in expected]
    assert set(statuses(book)) <= {"as issued"}
    assert not [text for sheet in book for text in texts(sheet) if text.startswith(("#", "WARNING"))]


@pytest.mark.parametrize("name", sorted(path.parent.name for path in EXAMPLES.glob("*/project.yaml")))
def test_examples(name):
    assert_stored_values_agree(EXAMPLES / name)


def random_budget(index, draw):
    inputs = {}
    for name in "abc":
        label = draw.randrange(12)
        own = f"{{standard: {draw.uniform(0.01, 0.1):.3f}, dof: {draw.choice([3, 9, 1000])}}}"
        component = f"{{standard: 0.05, shared: s{label}, dof: {4 + label}}}" if label < 3 else own
        if index and draw.random() < 0.5:
            more = f", uncertainty: {component}" * (draw.random() < 0.3)
            inputs[name] = f"{{from: n{draw.randrange(index)}.{draw.choice('yz')}{more}}}"
        else:
            inputs[name] = f"{{value: {draw.uniform(1, 2):.2f}, uncertainty: [{component}, {own}]}}"
    return (
        "model: [y = sqrt(a * b) + c / 3, z = a / c]\n"
        + f"inputs: {{{', '.join(f'{name}: {text}' for name, text in inputs.items())}}}\n"
        + "correlations: {between: [a, b], r: 0.3}" * (draw.random() < 0.25)
    )


def test_random_networks_keep_their_shared_and_correlated_sources(project):
    usable = 0
    for seed in range(24):
        draw = random.Random(seed)
        root = project({f"budgets/n{i}.yaml": random_budget(i, draw) for i in range(6)}, str(seed))
        try:
            assert_stored_values_agree(root)
            usable += 1
        except ProjectError:  # the draw stated a correlation between inputs that have one already
            continue
    assert usable > 10


def test_the_published_examples():
    assert_stored_values_agree(selftest.EXAMPLES)


def test_a_long_series_is_summarised(project):
    data = "x (V)\n" + "\n".join(str(i % 7) for i in range(6000))
    root = project(
        {
            "data/x.csv": data,
            "budgets/a.yaml": "model: y = x\ninputs: {x: {readings: {file: data/x.csv, column: x}}}",
        }
    )
    assert_stored_values_agree(root)
    assert opened(built(root)[0])["a"].max_row < 50


def test_a_certificates_curve_corrects_live_and_its_uncertainty_is_watched(project):
    points = ", ".join(f"{{at: {x} bar, correction: {y} mbar}}" for x, y in enumerate([1, 3, 2, 7, 9]))
    certificate = f"results: {{p: {{fit: 2, expanded: 2 mbar, k: 2, points: [{points}]}}}}"
    budget = "model: y = p\ninputs: {p: {value: 2.6 bar, certificate: c}}"
    root = project({"certificates/c.yaml": certificate, "budgets/a.yaml": budget})
    assert_stored_values_agree(root)
    assert "Where its certificate is read, in SI" in texts(opened(built(root)[0])["a"])


def test_a_chain_grows_in_proportion_to_its_length(project):
    link = "model: y = x + w\ninputs: {x: {from: n%d.y}, w: {value: 1, uncertainty: {standard: 0.1, dof: 5}}}"

    def rows(count):
        files = {"budgets/n0.yaml": SIMPLE} | {f"budgets/n{i + 1}.yaml": link % i for i in range(count - 1)}
        return sum(sheet.max_row for sheet in opened(built(project(files, str(count)))[0]))

    assert rows(40) < 11 * rows(4)


def test_long_and_deep_formulas_keep_within_excels_limits(project, tmp_path):
    terms = " + ".join(f"{1 + i / 7:.13f} * x" for i in range(150))
    nested = "sin(" * 30 + "x" + ")" * 30
    text = f"model: [y = {terms}, z = {nested}]\ninputs: {{x: {{value: 1, uncertainty: {{standard: 0.1}}}}}}"
    data, expected = built(project({"budgets/a.yaml": text}))
    book = opened(data)
    assert "Part of a long formula" in texts(book["a"])
    assert max(len(text) for text in texts(book["a"]) if text.startswith("=")) < 8192
    assert figures_of(recalculated(book, tmp_path)) == [approx(row) for row in expected]


def test_any_id_gives_a_valid_name_of_its_own(project):
    ids = ["results", "History", "it's [a] b", "x" * 40, "x" * 41, "måling"]
    files = {f"budgets/{name}.yaml": SIMPLE for name in ids}
    files["budgets/z.yaml"] = """{model: w = y, inputs: {y: {from: "it's [a] b.y"}}}"""
    book = opened(built(project(files))[0])
    assert len({name.lower() for name in book.sheetnames}) == len(ids) + 2
    assert {"results (2)", "History (2)", "måling"} < set(book.sheetnames)
    assert any(text.startswith("='it-s--a--b'!") for text in texts(book["z"]))


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-A1", "@SUM(A1)", "{=A1}", "https://example.org", "<r>&</r>"]
)
def test_users_text_stays_text(text, project):
    budget = f"""
        title: "{text}"
        model: y = x
        inputs: {{x: {{description: "{text}", value: 1, uncertainty: {{name: "{text}", standard: 0.1}}}}}}"""
    files = {"project.yaml": f'title: "{text}"\ndate: 2026-03-01', "budgets/a.yaml": budget}
    book = opened(built(project(files))[0])
    cells = [cell for sheet in book for row in sheet for cell in row if str(cell.value).strip() == text]
    assert len(cells) >= 4
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_a_project_without_budgets_says_so(project):
    assert "The project has no uncertainty budgets." in texts(opened(built(project({}))[0])["Results"])


def test_the_bytes_depend_on_no_clock_zone_locale_or_hash_seed(project, tmp_path, monkeypatch):
    draw = random.Random(1)
    root = project({f"budgets/n{i}.yaml": random_budget(i, draw).rpartition("\n")[0] for i in range(5)})
    for name, value in {"TZ": "Pacific/Auckland", "LC_ALL": "C", "PYTHONHASHSEED": "7"}.items():
        monkeypatch.setenv(name, value)
    command = [sys.executable, "-m", "uncdoc", "build", root, "--format", "html", "--out", tmp_path / "out"]
    for path in root.glob("budgets/*"):
        path.write_text(path.read_text() + "\nmonte_carlo: off")
    subprocess.run(command, check=True, capture_output=True)
    data = built(root)[0]
    assert (tmp_path / "out/budgets.xlsx").read_bytes() == data
    with zipfile.ZipFile(BytesIO(data)) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
        assert b"2026-03-01T00:00:00Z" in archive.read("docProps/core.xml")
