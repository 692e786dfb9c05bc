"""A certificate as it is sent: its language, its annex and its attachments."""

import io
import json
import re
import runpy

import lxml.html
import pytest
from calibrations import files
from data_sheets import gauge, multimeter
from places import ROOT
from pypdf import PdfReader

import uncdoc
from uncdoc.audit.verify.printed import printed_markup
from uncdoc.audit.verify.stated import StatedCheck
from uncdoc.audit.verify.translated import as_english
from uncdoc.pipeline.steps import draft
from uncdoc.report.languages import language_of
from uncdoc.report.languages.language import FIELD
from uncdoc.report.languages.loading import ALL_SENTENCES, shipped_catalogue
from uncdoc.resources import shipped_templates


def text_of(html):
    return " ".join(" ".join(lxml.html.fromstring(html).body.itertext()).split())


@pytest.fixture(scope="module")
def sentences():
    return runpy.run_path(ROOT / "tools/update_languages.py")["sentences"]()


@pytest.mark.parametrize("path", sorted(ROOT.glob("templates/languages/*.po")), ids=lambda path: path.stem)
def test_no_translation_is_missing(path, sentences):
    catalogue = shipped_catalogue(f"languages/{path.name}")
    assert list(catalogue) == list(shipped_catalogue(ALL_SENTENCES)) == sentences, (
        "Run tools/update_languages.py"
    )
    for sentence, entry in catalogue.items():
        assert entry.translation, sentence
        assert set(FIELD.findall(entry.translation)) == set(FIELD.findall(sentence)), sentence


def test_every_word_of_ours_comes_from_the_catalogue(project, sentences):
    entries = [(sentence, " ".join(["§", *re.findall(r"\{\w+\}", sentence)])) for sentence in sentences]
    catalogue = "\n".join(f'msgid "{english}"\nmsgstr "{own}"\n' for english, own in entries)
    made = draft(project(multimeter(language="sv", annex=False) | {"templates/languages/sv.po": catalogue}))
    typed = " ".join(multimeter().values())
    words = set(re.findall(r"\b[A-Za-z]{4,}\b", text_of(made.html)))
    assert ({word for word in words if word not in typed}, made.warnings) == ({"mars"}, ())


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        (
            "en",
            [
                "Calibration certificate",
                "2026-02-10",
                "100 mV 100.0120 mV 0.0120 mV 0.0040 mV 2.00 ±0.025 mV 6.2",
            ],
        ),
        ("nb", ["Kalibreringsbevis", "10. feb. 2026", "1 MΩ 1,00040 MΩ 400 100", "Underkjent i punkt 2."]),
        ("de", ["Kalibrierschein", "10.02.2026", "0,0120 mV 0,0040 mV 2,00", "95,45 %"]),
        ("de-CH", ["Kalibrierschein", "0.0120 mV"]),
    ],
)
def test_figures_and_dates_follow_the_language(project, language, expected):
    made = draft(project(multimeter(language=language)))
    assert [words for words in expected if words not in text_of(made.html)] == []
    assert f'<html lang="{language}">' in made.html
    assert f"<dcc:usedLangCodeISO639_1>{language[:2]}<".encode() in made.dcc["certificate.xml"]


def test_a_term_is_overridden_and_stays_text(project):
    catalogue = (
        'msgid "Customer"\r\nmsgstr "<b>Kunde {0.x}"\r\n\r\nmsgid "Custmer"\nmsgstr "x"\n\n'
        'msgid "Page {page} of {pages}"\nmsgstr "</style>\\" {page}/{pages}"\n'
    )
    made = draft(project(files(language="de") | {"templates/languages/de.po": "\ufeff" + catalogue}))
    assert "&lt;b&gt;Kunde {0.x}" in made.html and "Gegenstand" in made.html
    assert made.html.count("</style>") == 1
    assert made.warnings == (
        "templates/languages/de.po:4: no certificate has the sentence 'Custmer'. Did you mean 'Customer'?",
    )


def test_a_new_language_says_what_it_lacks(project):
    made = draft(
        project(files(language="fr") | {"templates/languages/fr.po": 'msgid "Item"\nmsgstr "Objet"\n'})
    )
    assert "Objet" in made.html and "printed in English" in made.warnings[0]


@pytest.mark.parametrize(
    ("language", "catalogue", "words"),
    [
        ("sv", "", "no catalogue for the language 'sv'"),
        ("../x", "", "not a language code"),
        ("de", 'msgid "No. {number}"\nmsgstr "Nr."\n', r"de.po:1: .*Keep \{number\}"),
        ("de", 'msgid "Item"\nmsgstr Objekt\n', "de.po:2: "),
        ("de", 'msgid "Item"\nmsgstr "a"\nItem = Objekt\n', "de.po:3: "),
    ],
)
def test_a_faulty_language_is_refused(project, language, catalogue, words):
    with pytest.raises(uncdoc.ProjectError, match=words):
        draft(project(files(language=language) | {"templates/languages/de.po": catalogue}))


@pytest.mark.parametrize(
    ("language", "remedy"),
    [("sv", r"Write en \(English\) or fr \(French\), or"), ("../x", "Write en or fr[.]")],
)
def test_the_languages_to_choose_from_are_the_shipped_catalogues(
    project, tmp_path, monkeypatch, language, remedy
):
    (tmp_path / "shipped/languages").mkdir(parents=True)
    (tmp_path / "shipped/languages/fr.po").touch()
    shipped_templates()  # read once, from the real folder
    monkeypatch.setattr("uncdoc.resources.TEMPLATES", tmp_path / "shipped")
    with pytest.raises(uncdoc.ProjectError, match=remedy):
        draft(project(files(language=language)))


def test_without_an_annex_open_findings_are_still_listed(project):
    html = draft(project(files(annex=False, method=None))).html
    assert "Uncertainty budget" not in html and "F1 The certificate does not state the method" in text_of(
        html
    )
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r' id="([^"]+)"', html))


def test_the_two_risks_have_a_column_each_and_the_nominal_run_no_prominence(project):
    page = lxml.html.fromstring(draft(project(multimeter())).html)
    table = page.xpath("//table[contains(@class, 'points')]")[0]
    assert [cell.text for cell in table.xpath(".//th")][-2:] == ["False acceptance", "False rejection"]
    assert [[cell.text for cell in row][-2:] for row in table.xpath("tbody/tr")[:2]] == [
        ["< 0.01", "–"],
        ["–", "< 0.01"],
    ]
    assert not page.xpath("//p[@class='statement']")


def test_an_amendment_and_global_risks_are_translated_too(project):
    conformity = {"limits": "0.5 mm", "rule": "simple", "process": {"mean": "0.1 mm", "standard": "0.2 mm"}}
    made = files(language="de", conformity=conformity, replaces={"number": "N-0", "reason": "Typ"})
    text = text_of(draft(project(made)).html)
    assert "ersetzt den Kalibrierschein Nr. N-0. Grund: Typ" in text
    assert "Standardabweichung 0,2 mm" in text and "2,4 %" in text  # Φ(−2) + Φ(−3)


def test_a_repeatability_from_series_is_not_denied(project):
    assert "One run only" not in draft(project(gauge())).html


def test_a_bare_certificate_is_two_pages_with_its_digest_and_verifies(project, cli, tmp_path):
    folder, out = project(multimeter(language="de", annex=False, attachments=False)), tmp_path / "out"
    assert cli("build", folder, "--out", out).status == 0
    reader = PdfReader(io.BytesIO((out / "report.pdf").read_bytes()))
    digest = json.loads((out / "manifest.json").read_bytes())["input_digest"]
    assert len(reader.pages) <= 3 and not list(reader.attachment_list)
    assert digest in reader.pages[0].extract_text() and "Seite 1 von" in reader.pages[0].extract_text()
    assert cli("verify", folder, "--out", out).status == 0
    assert "uncdoc verify PROJECT" in cli("verify", out / "report.pdf").err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Kalibrierschein", "Zertifikat", ""),
        ("0,0040\u00a0mV", "0,0020\u00a0mV", "no page shows point 1 of dcv"),
        (">nicht bestanden<", ">bestanden<", "its verdict is 'fail'"),
    ],
)
def test_german_pages_of_another_version_are_checked(project, old, new, words):
    made = draft(project(multimeter(language="de", annex=False)))
    language, snapshot = language_of(made.dossier.project), made.issue.snapshot
    pages, today = (
        as_english(printed_markup(html.encode()), language)
        for html in (made.html.replace(old, new), made.html)
    )
    check = StatedCheck(pages, json.loads(made.results), snapshot.results, snapshot, [], today, True, False)
    found = " ".join(check.differences())
    assert words in found and bool(found) == bool(words)
