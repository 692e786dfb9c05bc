"""The HTML dossier and the preview, in headless Chromium."""

import http.client
import shutil
import subprocess
import sys

import pytest
from places import EXAMPLES
from playwright.sync_api import expect, sync_playwright

import uncdoc

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
expect.set_options(timeout=60_000)


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        flags = [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
        ]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser.new_page(viewport={"width": 375, "height": 700})
        browser.close()


def test_the_dossier_works_offline_on_a_phone(page, tmp_path):
    file = uncdoc.build(EXAMPLES / "pvtt-standard", tmp_path, formats=["html"]).folder / "report.html"
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto(file.as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert (
        page.evaluate("""[...document.querySelectorAll('a[href^="#"]')]
        .map(a => a.getAttribute('href').slice(1)).filter(id => !document.getElementById(id))""")
        == []
    )
    page.locator("nav a[href='#budget-mass-flow']").click()
    expect(page.locator("#budget-mass-flow")).to_be_in_viewport()
    page.locator("a.top").click()
    expect(page.locator("nav h2")).to_be_in_viewport()
    assert [url for url in requests if not url.startswith("data:")] == [file.as_uri()]
    assert complaints == []


def test_the_preview_reloads_keeps_its_place_and_shows_errors(page, tmp_path, cli):
    cli("new", root := tmp_path / "p")
    file = root / "budgets/length.yaml"
    text = file.read_text("utf-8")
    command = [sys.executable, "-m", "uncdoc", "serve", root, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().split()[1]
            page.goto(address)
            expect(page.locator(".trials")).to_be_visible()
            page.evaluate("scrollTo(0, 900)")

            file.write_text(text.replace("4 µm", "40 µm"), "utf-8")
            expect(page.locator(".statement")).to_contain_text("0.040")
            expect(page.locator(".trials")).to_be_visible()
            assert page.evaluate("document.fonts.ready.then(() => scrollY)") == pytest.approx(900, abs=2)

            file.write_text(text.replace("expanded:", "<b>expnded:"), "utf-8")
            expect(page.locator("#uncdoc-errors")).to_contain_text("'<b>expnded' is not a known key")
            expect(page.locator(".statement")).to_contain_text("0.040")

            file.write_text(text, "utf-8")
            expect(page.locator(".statement")).to_contain_text("0.0041")
            expect(page.locator("#uncdoc-errors")).to_have_count(0)

            for path, host, status in (("/project.yaml", "localhost", 404), ("/", "elsewhere.invalid", 403)):
                connection = http.client.HTTPConnection(address.split("/")[2])
                connection.request("GET", path, headers={"Host": host})
                assert connection.getresponse().status == status
                connection.close()
        finally:
            server.terminate()
