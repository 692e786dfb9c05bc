import io
import re

import pytest
from lxml import html
from PIL import Image

from uncdoc.errors import ProjectError
from uncdoc.expression.parser import parse_expression
from uncdoc.pipeline.steps import draft
from uncdoc.report.maths import formula

BUDGET = """
title: Flow
model: q = k * d^2 * sqrt(rho_ref)
outputs: {q: "1"}
constants: {k: {value: 2, source: ref}}
inputs:
  d: {value: 3, uncertainty: {name: gauge, standard: 0.01, source: ref}}
  rho_ref: {value: 4}
monte_carlo: off
"""


@pytest.fixture
def page(project):
    return lambda files={}: html.fromstring(draft(project({"budgets/b.yaml": BUDGET} | files)).html)


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def png():
    Image.new("RGB", (4, 4)).save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def test_derivation_uses_the_named_result(page):
    first = page().xpath("//div[contains(@class, 'derivation')]/p")[0]
    assert " ".join(first.text_content().split()) == "∂q/∂d = 2 q/d = 24.000"


@pytest.mark.parametrize(
    ("text", "shown"),
    [("a - (b + c)", "a − (b + c)"), ("(a^2)^3", "(a2)3"), ("a / (b * c)", "a/(b c)"), ("a / b * c", "a c/b"),
     ("2 * 3 * rho", "2 × 3 ρ"), ("(-a)^2", "(−a)2"),
     ("a / 2.5e3", "a/(2.5\u202f×\u202f103)"), ("a * (b / c)", "a (b/c)"),
     ("1.5e-3^2", "(1.5\u202f×\u202f10−3)2")],
)  # fmt: skip
def test_brackets_keep_the_meaning(text, shown):
    assert html.fromstring(f"<p>{formula(parse_expression(text), flat=True)}</p>").text_content() == shown


def test_every_link_has_a_target_and_sections_are_numbered(page):
    document = page({"text/a.md": "# One\n\n## Two\n\nSee {{ b }} and {{ ref }}."})
    assert {link[1:] for link in document.xpath("//a/@href")} <= set(document.xpath("//@id"))
    assert "1.1 Two 2 Flow" in words(document.xpath("//nav")[0])
    assert "See §2 and [1]" in words(document)


def test_live_figures(page):
    text = words(
        page(
            {
                "text/a.md": "# A\n\n{{ b.q }}; {{ b.q.U }}; {{ b.d }}\n\n"
                "|x|\n|-|\n|{{ b.q.U_relative | 4 }}|\n\n`{{ b }}`"
            }
        )
    )
    assert "q = (36.00 ± 0.48) ; 0.48 ; 3 x 1.333 % {{ b }}" in text


def test_the_clause_table_is_computed(page):
    def status(document):
        return [words(cell) for cell in document.xpath("//h2[@id='clause']/..//tbody/tr/td[3]")]

    assert status(page()) == ["Present"] * 4
    assert status(page({"budgets/b.yaml": BUDGET.replace("2, source: ref", "2")})) == ["Present"] * 3 + [
        "Not met : F1"
    ]
    assert status(page({"budgets/b.yaml": BUDGET.replace("0.01, source: ref", "0.01")}))[1] == "Not met : F1"


def test_users_text_stays_text(page):
    evil = "</style><script>alert(1)</script>{{ 7*7 }}"
    document = page({
        "project.yaml": f"title: '{evil}'\ndate: 2026-01-01\nreferences: {{ref: '{evil}'}}",
        "budgets/b.yaml": BUDGET.replace("Flow", f"'{evil}'").replace("gauge", f"'{evil}'"),
        "text/a.md": "<script>alert(2)</script> [x](javascript:alert(3)) <img src=x onerror=alert(4)>",
    })  # fmt: skip
    assert not document.xpath("//script | //img | //a[starts-with(@href, 'javascript')]")
    assert document.xpath("//h1")[0].text == evil


def test_logo_colour_and_pictures_are_embedded(page):
    document = page({
        "project.yaml": "title: T\ndate: 2026-01-01\nlogo: logo.png\ncolour: '#AB0000'",
        "logo.png": png(),
        "text/bilde æ.png": png(),
        "text/a.md": "![A picture](<bilde æ.png>)",
    })  # fmt: skip
    assert [source[:22] for source in document.xpath("//img/@src")] == ["data:image/png;base64,"] * 2
    assert "#ab0000" in document.xpath("//style")[0].text


@pytest.mark.parametrize("source", ["https://example.invalid/a.png", "../../a.png", "missing.png", "a.md"])
def test_a_picture_must_be_a_picture_in_the_project(page, source):
    with pytest.raises(ProjectError, match=r"text/a\.md:3"):
        page({"text/a.md": f"# A\n\n![]({source})"})


@pytest.mark.parametrize("start", ["", '{% extends "uncdoc/report.html" %}', '{% extends "report.html" %}'])
def test_a_project_overrides_a_block(page, start):
    document = page(
        {
            "templates/report.html": start
            + "{% block end %}<p>Signed {{ cover.title }}</p>{{ super() }}{% endblock %}"
        }
    )
    assert "Signed Test End of document" in words(document)


@pytest.mark.parametrize(
    "code",
    [
        "{{ cover.__class__.__init__.__globals__ }}",
        "{{ cycler.__init__.__globals__ }}",
        "{% include '../project.yaml' %}",
        "{{ 'x' * 10 ** 12 }}",
        "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
        "{{ nothing }}",
        "{% if %}",
    ],
)
def test_templates_run_in_a_sandbox(page, code):
    with pytest.raises(ProjectError, match=r"^templates/report\.html:2"):
        page({"templates/report.html": f"{{% block end %}}\n{code}{{% endblock %}}"})


def test_a_relative_uncertainty_of_an_error_is_not_headlined(page):
    error = "model: e = a - 1\noutputs: {e: '%'}\ninputs: {a: {value: 1.1, uncertainty: {standard: 0.001}}}"
    assert not re.search(
        "of the value", words(page({"budgets/b.yaml": error}).xpath("//div[@class='result']")[0])
    )


def test_products_and_pasted_bullets_survive_markdown(page):
    prose = page({"text/a.md": "# A\n\n2*3*4, *k* and *U*95\n\n•\tone\n•\ttwo\n"}).find_class("prose")[0]
    assert prose.find("p").text_content() == "2*3*4, k and U95"
    assert [item.text for item in prose.iter("li")] == ["one", "two"]
