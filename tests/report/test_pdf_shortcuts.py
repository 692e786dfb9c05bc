"""The shortcuts change no byte of what WeasyPrint writes without them."""

from contextlib import nullcontext
from datetime import date

import pytest
from places import ROOT

from uncdoc.pipeline.steps import draft
from uncdoc.report import pdf

WORDS = "A rather long sentence that is broken in several places, again and again. "
STYLE = 'body { font: 9pt "Uncdoc Sans" } td { border: 1px solid } .narrow { width: 30mm }'
SENTENCES = '<p style="width: {width}px"><b style="display: inline-block; width: 40px">9</b>. <b>Next</b></p>'
PAGES = {
    "text": f'<p>{WORDS}</p><p class="narrow">{WORDS}</p><p style="text-align: justify">{WORDS * 5}</p>' * 2,
    "table": "<table>" + f'<tr><td>0.5 mm</td><td class="narrow">{WORDS}</td><td><u>0.5 mm</u>' * 3,
    "cut": f'<p style="white-space: nowrap; overflow: hidden; text-overflow: ellipsis" class="narrow">{WORDS}</p>'
    * 2,
    # At the end of a full line Pango drops the space after the stop, which the same text needs elsewhere.
    "space": SENTENCES.format(width=44.5) + SENTENCES.format(width=200),
    "lists": "<ol><li>One<li>Two<ul><li>Three</ul></ol>",
    "own list": '<p style="display: list-item; margin-left: 2em">One</p>',
    "note": '<p>Text<span style="float: footnote">A note</span></p>',
}


def same_without_shortcuts(html, monkeypatch):
    quick = pdf.render_pdf(html, date(2026, 3, 1), {})
    monkeypatch.setattr(pdf, "shortcuts", nullcontext)
    return pdf.render_pdf(html, date(2026, 3, 1), {}) == quick


@pytest.mark.parametrize("name", PAGES)
def test_a_page(name, monkeypatch):
    assert same_without_shortcuts(f"<style>{STYLE}</style>{PAGES[name]}", monkeypatch)


def test_a_dossier(monkeypatch):
    assert same_without_shortcuts(draft(ROOT / "tests/fixtures/format-1/station/project").html, monkeypatch)
