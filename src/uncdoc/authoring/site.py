"""The pages that `uncdoc serve` offers: one for a project or a job, and many for a laboratory."""

import threading
from datetime import date
from pathlib import Path

from uncdoc.authoring.preview import Preview
from uncdoc.errors import ProjectError
from uncdoc.laboratory.listing import register_page
from uncdoc.laboratory.register import read_register
from uncdoc.pipeline.cache import Cache
from uncdoc.pipeline.evaluating import Trials
from uncdoc.project.folder import JOBS
from uncdoc.project.jobs.places import is_laboratory, job_paths

_KEPT = 4  # pages besides the first that follow each save


class _RegisterPreview(Preview):
    """The register of a laboratory's jobs."""

    def render(self, trials: Trials) -> str:
        """The register's HTML, which needs no trials."""
        return register_page(read_register(self.project, date.today()))


class Site:
    """Previews by address. A certificate is made when it is first asked for."""

    def __init__(self, root: Path, cache: Cache) -> None:
        self.root = root
        self.cache = cache
        self.has_register = is_laboratory(root)
        self.first = _RegisterPreview(root, cache) if self.has_register else Preview(root, cache)
        self._opened: dict[Path, Preview] = {}
        self._lock = threading.Lock()

    def refresh(self) -> ProjectError | None:
        """Make every open page anew, and give the first page's errors, if any."""
        with self._lock:
            error = self.first.refresh()
            for preview in self._opened.values():
                preview.refresh()
        return error

    def preview(self, address: str) -> Preview | None:
        """The page at an address such as /jobs/26-101, if there is one."""
        if not address:
            return self.first
        path = self._folder(address) if self.has_register else None
        if path is None:
            return None
        with self._lock:
            # The page goes to the end, so that the one at the front is that which was used longest ago.
            preview = self._opened.pop(path, None) or Preview(path, self.cache)
            self._opened[path] = preview
            if len(self._opened) > _KEPT:
                oldest, *_ = self._opened
                del self._opened[oldest]
            if not preview.version:
                preview.refresh()
        return preview

    def _folder(self, address: str) -> Path | None:
        if address == "/dossier":
            return self.root
        jobs = {f"/{JOBS}/{path.name}": path for path in job_paths(self.root)}
        return jobs.get(address)
