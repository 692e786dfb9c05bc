import pytest

import uncdoc

GOOD = "model: y = a\ninputs:\n  a:\n    value: 1.5 mm\n    description: A length\n"


def test_every_error_comes_in_one_run(project, cli):
    root = project({
        "project.yaml": "title: T\ndate: 01/02/2026\n",
        "budgets/a.yaml": """
            model:
              - y = alpah * L
              - z = L + m
            inputs:
              alpha: 1
              L: 1 mm
              m: 1 kg
              n:
                value: 1
                uncertainty: {standrd: 1}
              alpha: 2
            """,
        "budgets/b.yaml": "model: y = a\ninputs:\n  a: {value: 1 mm, uncertainty: {expanded: 1 mm}}\n",
        "budgets/c.yaml": "model: y = a\ninputs:\n  a: {from: b.y}\n",
        "budgets/d.yaml": "model: y = a\ninputs:\n  a: {value: 1 mm, uncertainty: {standard: 1 kg}}\n",
        "text/a.md": "# A\n\nOne\n{{ nothing.y }}\n",
    })  # fmt: skip
    run = cli("check", root)
    lines = dict(line.split(": error: ") for line in run.err.splitlines())
    assert run.status == 2
    places = [
        f"budgets/{at}" for at in ("a.yaml:2", "a.yaml:3", "a.yaml:10", "a.yaml:11", "b.yaml:3", "d.yaml:3")
    ]
    assert list(lines) == [*places, "project.yaml:2", "text/a.md:4"]
    assert "Did you mean 'alpha'" in lines["budgets/a.yaml:2"]
    assert "Did you mean 'standard'" in lines["budgets/a.yaml:10"]
    assert "twice" in lines["budgets/a.yaml:11"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("model: y = a\ninputs:\n  a:\n    value: 1\n    uncertainty:\n", 5, "no value"),
        ("model: y = a\ninputs:\n  a: {value: 1\n", 3, "not valid YAML"),
        ("model: y = a\ninputs:\n  a: 1\n\tb: 2\n", 4, "tab"),
        ("model: y = a\ninputs: !!python/object/apply:os.getcwd []\n", 2, "tag"),
        ("model: y = a\ninputs:\n  a: {from: b.y}\n", 2, "circle"),
        ("like: b\n", 1, "circle"),
        ("model: y = a\ninputs:\n  a: {readings: [1]}\n", 3, "two or more"),
        ("model: y = a\ninputs:\n  a: {readings: {file: ../x.csv, column: a}}\n", 3, "leaves the project"),
        ("model: y = a\noutputs:\n  y: kg\ninputs: {a: 1 m}\n", 3, "does not convert"),
        ("model: y = a\ninputs: {a: 1}\nsweep:\n  a: {from: 1, to: 2, points: 1e9}\n", 4, "limit"),
        ("model: y = a\ninputs: {a: 1}\nmonte_carlo: {trials: 1e12}\n", 3, "limit"),
        (f"model: y = {'(' * 500}a{')' * 500}\ninputs: {{a: 1}}\n", 1, "limit"),
        (f"model: y = {'a+' * 50000}a\ninputs: {{a: 1}}\n", 1, "limit"),
        (f"model: {'[' * 50000}\n", 1, "limit"),
        ("a: &a0 [x, x]\n" + "".join(f"k{n}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)), 16, "limit"),
        ("title: " + "x" * 3_000_000, 1, "limit"),
        ("- a\n", 1, "no keys"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_name_line_and_cause(refused, text, line, cause):
    message = refused(text)
    assert message.startswith(f"budgets/b.yaml:{line}: ") and cause in message


@pytest.mark.parametrize(
    "saved",
    [
        GOOD.encode("utf-8-sig"),
        GOOD.encode("utf-16"),
        GOOD.replace("1.5 mm", "1500 µm").encode("cp1252"),
        GOOD.replace("\n", "\r\n").encode(),
        GOOD.replace("  ", "\t").replace(": ", ":\t").encode(),
        GOOD.replace(" ", "\u00a0").encode(),
        GOOD.replace("1.5 mm", "“1.5 mm”").replace("A length", "‘A: length’").encode(),
    ],
)
def test_yaml_as_people_save_it(budget, saved):
    y = budget(saved)["y"]
    assert (y["value"], y["unit"]) in [(1.5, "mm"), (1500, "µm")]


def test_text_stays_as_typed(project, tmp_path):
    root = project(
        {"project.yaml": "title: NO\ndate: 19.05.2016\nnumber: 0123\nrevision: 1.10\nissuer: 12:30\n"}
    )
    html = (uncdoc.build(root, tmp_path / "out", formats=["html"]).folder / "report.html").read_text("utf-8")
    assert all(text in html for text in (">NO<", ">0123<", ">1.10 ", ">12:30<", "2016-05-19"))


def test_a_link_out_of_the_project_is_refused(project, tmp_path, cli):
    (tmp_path / "outside.yaml").write_text(GOOD)
    root = project({"budgets/a.yaml": GOOD})
    (root / "budgets/b.yaml").symlink_to(tmp_path / "outside.yaml")
    run = cli("eval", root)
    assert run.status == 2 and "leads out" in run.err


def test_one_budget_alone_or_in_its_project(project, tmp_path):
    root = project(
        {
            "budgets/a.yaml": GOOD,
            "budgets/b.yaml": "model: y = 2 * z\ninputs: {z: {from: a.y}}",
            "budgets/c.yaml": "]",
        }
    )
    assert list(uncdoc.evaluate(root / "budgets/b.yaml").to_dict()["budgets"]) == ["b"]
    (tmp_path / "alone.yaml").write_text(GOOD)
    assert uncdoc.evaluate(tmp_path / "alone.yaml")["alone.y"].value == 1.5


def test_a_newer_format_is_refused(project, cli):
    assert (
        "newer uncdoc" in cli("eval", project({"project.yaml": "format: 2\ntitle: T\ndate: 2026-01-01"})).err
    )
