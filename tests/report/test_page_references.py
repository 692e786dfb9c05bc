"""Page references from one pass of layout, and a PDF that is the same from either process."""

import io
import multiprocessing
import os
import re
import signal
from datetime import date

import pytest
from pypdf import PdfReader

from uncdoc.errors import ProjectError
from uncdoc.pipeline.typesetter import in_another_process, in_this_process
from uncdoc.report.pdf import render_pdf

DAY = date(2026, 3, 1)
STYLE = """<style>
@page { size: 80mm 40mm; margin: 2mm }
body { font: 8pt "Uncdoc Sans" }
h2 { break-before: page; font-size: 8pt }
.page::after { content: " p." target-counter(attr(href), page) ";" }
.contents::after { content: leader(".") target-counter(attr(href), page) }
</style>"""


def document(chapters, cited):
    references = "".join(f'<a class="page" href="#c{n}">to{n}</a> ' for n in cited)
    body = "".join(f'<h2 id="c{n}">Chapter {n}</h2>' for n in range(2, chapters + 1))
    contents = f'<p><a class="contents" href="#c{cited[0]}">Entry</a></p>'
    return f"{STYLE}<p>{references}</p>{contents}{body}<p>{references}</p>"


def pages(html):
    return [page.extract_text() for page in PdfReader(io.BytesIO(render_pdf(html, DAY, {})[0])).pages]


@pytest.mark.parametrize(("chapters", "cited"), [(12, [3, 9, 10, 12]), (101, [3, 101])])
def test_references_name_the_page_forwards_and_backwards(chapters, cited):
    found = pages(document(chapters, cited))
    assert all(f"Chapter {n}" in found[n - 1] for n in cited)
    for text in (found[0], found[-1]):
        assert re.findall(r"to(\d+)\s*p\.(\d+);", text) == [(str(n), str(n)) for n in cited]
    assert re.search(r"Entry[\s.]+3\b", found[0])


def test_a_users_text_is_not_taken_for_a_reference():
    text = "target-counter(attr(href), page)"
    assert text in pages(f'{STYLE}<p><a href="#x" id="x">{text}</a></p>')[0]


def test_a_reference_that_leads_nowhere_is_reported():
    assert "undefined anchor" in render_pdf(document(3, [7]), DAY, {})[1][0]


def test_references_follow_a_style_sheet_that_numbers_the_pages_otherwise():
    renumbered = "<style>@page :first { counter-reset: page 21 }</style>"
    assert re.search(r"to3\s*p\.23;", pages(renumbered + document(4, [3]))[0])


def test_a_running_header_gets_no_blank_for_a_page_number():
    header = """<style>@page { margin-top: 8mm; @top-left { content: "see " string(cited) } }
    .contents { string-set: cited target-counter(attr(href), page) }</style>"""
    assert "00" not in pages(document(4, [3]) + header)[1]


def test_both_typesetters_give_the_same_bytes():
    job = (document(4, [3]), DAY, {"a.txt": b"a"})
    with in_another_process() as typesetter:
        apart = typesetter(*job)()
    assert apart == in_this_process(*job)()
    assert not multiprocessing.active_children()


def test_the_pdf_is_made_although_the_other_process_has_died():
    job = (document(4, [3]), DAY, {})
    with in_another_process() as typesetter:
        (child,) = multiprocessing.active_children()
        child.kill()
        assert typesetter(*job)() == in_this_process(*job)()


def test_a_refusal_in_the_other_process_is_reported():
    with in_another_process() as typesetter, pytest.raises(ProjectError, match="outside the page"):
        typesetter('<img src="logo.png">', DAY, {})()


def test_a_daemonic_process_lays_the_pdf_out_itself(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    job = (document(2, [2]), DAY, {})
    with in_another_process() as typesetter:
        assert typesetter(*job)() == in_this_process(*job)()


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_a_spawned_process_gives_the_same_bytes_and_leaves_ctrl_c_to_its_parent(monkeypatch, capfd):
    job = (document(4, [3]), DAY, {})
    expected = in_this_process(*job)()
    monkeypatch.setattr(multiprocessing, "Process", multiprocessing.get_context("spawn").Process)
    monkeypatch.setattr("uncdoc.report.pdf.render_pdf", None)  # so that only the other process can do it
    with in_another_process() as typesetter:
        (child,) = multiprocessing.active_children()
        os.kill(child.pid, signal.SIGINT)  # while it is still starting
        assert typesetter(*job)() == expected
    assert not capfd.readouterr().err


def test_the_other_process_ends_quietly_where_no_pdf_is_asked_for(capfd):
    with pytest.raises(KeyboardInterrupt), in_another_process():
        raise KeyboardInterrupt
    assert not multiprocessing.active_children()
    assert not capfd.readouterr().err
