"""The page that `uncdoc serve` shows, kept up to date with the project's files."""

import threading
from pathlib import Path

from markupsafe import Markup

from uncdoc.errors import ProjectError
from uncdoc.pipeline.cache import Cache
from uncdoc.pipeline.evaluating import Trials
from uncdoc.pipeline.steps import draft
from uncdoc.report.document import POLICY, with_fonts

_NO_PAGE = '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>uncdoc</title></head><body></body></html>'
_PANEL = (
    "position:fixed;left:0;right:0;z-index:9;max-height:60vh;overflow:auto;padding:.6em 1em;"
    "font:15px/1.4 sans-serif;overflow-wrap:anywhere;"
)
_PENDING = (
    f'<div id="uncdoc-pending" style="{_PANEL}bottom:0;background:#eef">Running the Monte Carlo checks…</div>'
)
# Keeps the place on the page, and reloads it when the server answers with another version.
_SCRIPT = """
history.scrollRestoration = "manual";
addEventListener("pagehide", () => sessionStorage.setItem("scroll", scrollY));
document.fonts.ready.then(() => {
  if (sessionStorage.getItem("scroll")) scrollTo(0, +sessionStorage.getItem("scroll"));
});
(async () => {
  for (;;) {
    try {
      if (await (await fetch("version?after=VERSION")).text() != "VERSION") return location.reload();
    } catch {
      await new Promise(resume => setTimeout(resume, 1000));
    }
  }
})();
"""


class _Superseded(Exception):
    """The project was saved again while its trials ran."""


class Preview:
    """A project's latest page, shared between the thread that rebuilds it and those that serve it."""

    def __init__(self, project: Path, cache: Cache) -> None:
        self.project = project
        self.cache = cache
        self.version = 0  # of the page; a browser reloads when it changes
        self._saves = 0
        self._html = _NO_PAGE
        self._panel = ""
        self._changed = threading.Condition()

    def render(self, trials: Trials) -> str:
        """The page's HTML, from the files as they are now."""
        return draft(self.project, trials).html

    def refresh(self) -> ProjectError | None:
        """Show the project at once. Monte Carlo checks that are not in the cache follow when they are done."""
        self._saves += 1
        trials = Trials(self.cache, postpone=True)
        error = self._show(trials, self._saves)
        if trials.postponed and not error:
            threading.Thread(target=self._complete, args=(self._saves,), daemon=True).start()
        return error

    def _complete(self, save: int) -> None:
        """Show the page again with its Monte Carlo checks, unless there is a later save than `save`."""

        def stop_if_superseded(step: str) -> None:
            if save != self._saves:
                raise _Superseded

        try:
            self._show(Trials(self.cache, stop_if_superseded), save)
        except _Superseded:
            return

    def _show(self, trials: Trials, save: int) -> ProjectError | None:
        """Make the page, and publish it or its errors if `save` is still the latest."""
        html = None
        error = None
        try:
            html = self.render(trials)
        except ProjectError as caught:
            error = caught
        with self._changed:
            if save == self._saves:
                self._html = html or self._html
                if error:
                    self._panel = _errors(error)
                elif trials.postponed:
                    self._panel = _PENDING
                else:
                    self._panel = ""
                self.version += 1
                self._changed.notify_all()
        return error

    def wait(self, version: str, seconds: float) -> int:
        """The page's version, as soon as it is another than `version` or the time is up."""
        with self._changed:
            self._changed.wait_for(lambda: str(self.version) != version, seconds)
            return self.version

    def page(self, nonce: str) -> bytes:
        """The last good page, under any errors. Only the script that carries `nonce` may run."""
        with self._changed:
            html = self._html
            panel = self._panel
            script = _SCRIPT.replace("VERSION", str(self.version))
        html = html.replace(POLICY, f"{POLICY}; script-src 'nonce-{nonce}'; connect-src 'self'", 1)
        return with_fonts(html) + f'{panel}<script nonce="{nonce}">{script}</script>'.encode()


def _errors(error: ProjectError) -> str:
    """The panel that lists a project's errors over the page."""
    rows = Markup()
    for problem in error.problems:
        rows += Markup("<p><b>{}</b> {} {}</p>").format(problem.where, problem.cause, problem.remedy)
    style = _PANEL + "top:0;background:#fff0f0;border-bottom:3px solid #a01818"
    heading = "<p>The project has errors. Any page below is the last one without them.</p>"
    return f'<div id="uncdoc-errors" role="alert" style="{style}">{heading}{rows}</div>'
