"""The shortcuts change no byte of what WeasyPrint writes without them."""

from contextlib import nullcontext
from datetime import UTC, date, datetime

import numpy as np
import pytest
from places import ROOT

from uncdoc.pipeline.steps import draft
from uncdoc.report import pdf
from uncdoc.report.pdf_shortcuts import _measuring_once

WORDS = "A rather long sentence that is broken in several places, again and again. "
STYLE = 'body { font: 9pt "Uncdoc Sans" } td { border: 1px solid } .narrow { width: 30mm }'
PAGES = {
    "text": f'<p>{WORDS}</p><p class="narrow">{WORDS}</p><p style="text-align: justify">{WORDS * 5}</p>' * 2,
    "table": "<table>" + f'<tr><td>0.5 mm</td><td class="narrow">{WORDS}</td><td><u>0.5 mm</u>' * 3,
    "cut": f'<p style="white-space: nowrap; overflow: hidden; text-overflow: ellipsis" class="narrow">{WORDS}</p>'
    * 2,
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


@pytest.mark.parametrize(
    "style", ["", "overflow-wrap: anywhere", "white-space: nowrap", "white-space: pre-wrap"]
)
@pytest.mark.parametrize(
    "text", [". ", " ", " a ", "0.5 mm ", "one two-three four", "soft\xadhyphen", "a\nb"]
)
def test_a_text_is_broken_the_same_whatever_room_it_had_before(text, style):
    with pdf._sealed(datetime(2026, 3, 1, tzinfo=UTC)):
        library = pdf.load_library()
        page = library.HTML(string=f'<style>{STYLE}</style><p style="{style}">x</p>').render().pages[0]
        *_, box = page._page_box.descendants()
        plain = library.text.line_break.split_first_line
        for first in np.arange(0, 45, 0.75):
            remembering = _measuring_once(plain)
            for room in (first, 200, None, first + 3, 1):
                layout, *figures = remembering(text, box.style, None, room, 0)
                expected, *expected_figures = plain(text, box.style, None, room, 0)
                assert (layout.text, figures) == (expected.text, expected_figures), (first, room)
