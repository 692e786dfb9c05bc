"""Serve a preview on loopback, and refresh it on every save."""

import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from uncdoc.authoring.site import Site
from uncdoc.errors import ProjectError, Where, refusal
from uncdoc.pipeline.building import project_root
from uncdoc.pipeline.cache import Cache
from uncdoc.project.jobs.places import is_job, job_folder
from uncdoc.project.load import require_project

_USUAL_PORT = 8000


def serve(
    project: Path, port: int | None, announce: Callable[[str], None], report: Callable[[ProjectError], None]
) -> None:
    """Serve until interrupted. Without `port`, on 8000 or any free one."""
    from watchfiles import watch

    root = project_root(project)
    watched = job_folder(root).root if is_job(root) else root
    require_project(watched)
    site = Site(root, Cache.of_user())
    with _listen(site, port) as server, suppress(KeyboardInterrupt):
        # The first, empty, report of changes comes once the folder is watched, so no save is missed.
        for changes in watch(watched, step=20, debounce=300, rust_timeout=100, yield_on_timeout=True):
            first = not site.first.version
            if (changes or first) and (error := site.refresh()):
                report(error)
            if first:
                threading.Thread(target=server.serve_forever, daemon=True).start()
                announce(f"http://127.0.0.1:{server.server_address[1]}/")


def _listen(site: Site, port: int | None) -> ThreadingHTTPServer:
    """A server for the site, bound to a port on loopback and not yet started."""

    class Handler(BaseHTTPRequestHandler):
        """Answers a browser with the page, or with its version once that changes."""

        def do_GET(self) -> None:
            """Answer one request."""
            path, _, version = self.path.partition("?after=")
            # Another site's page can reach loopback under its own name.
            if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
                self.send_error(403)
                return
            address, _, name = unquote(path.partition("?")[0]).rpartition("/")
            preview = site.preview(address) if name in ("", "report.html", "version") else None
            if not preview:
                self.send_error(404)
            elif name == "version":
                self.answer("text/plain", str(preview.wait(version, 20)).encode())
            else:
                self.answer("text/html", preview.page(secrets.token_hex(16)))

        def answer(self, kind: str, body: bytes) -> None:
            """Send a body of this media type. A browser that has gone meanwhile is no error."""
            with suppress(ConnectionError):
                self.send_response(200)
                self.send_header("Content-Type", f"{kind}; charset=utf-8")
                self.send_header("Content-Length", str(len(body)))
                self.send_header("Cache-Control", "no-store")
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, format: str, *args: Any) -> None:
            """Keep requests out of the terminal."""

    candidates = (_USUAL_PORT, 0) if port is None else (port,)
    for candidate in candidates:
        with suppress(OSError):
            return ThreadingHTTPServer(("127.0.0.1", candidate), Handler)
    raise refusal(Where("--port", 0), f"Port {port} cannot be used.", "Choose another, or leave --port out.")
