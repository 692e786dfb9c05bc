"""A standard's line of certificates, joined by `supersedes`, and the one in force on a day."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from uncdoc.errors import Invalid, Problems, ProjectError, Where, listed, refusal
from uncdoc.project.dates import parse_date
from uncdoc.project.folder import Folder
from uncdoc.project.yaml_file import read_yaml

_PLAIN_KEY = re.compile(r"""(?m)^(supersedes|calibrated|issued): *["']?([^"'#\r\n]*)""")


@dataclass(frozen=True)
class Link:
    """A certificate's place in its line."""

    file: str
    supersedes: str
    day: date | None  # of its calibration


class Lines:
    """The lines of all a laboratory's certificates. Looking at a file does not make it an input."""

    def __init__(self, folder: Folder, files: Mapping[str, str]) -> None:
        self.links: dict[str, Link] = {}
        self.successors: dict[str, list[str]] = {}
        for name, file in files.items():
            data = b""
            with suppress(Invalid):  # reported if the job needs the file
                data = folder.peek(file)
            self.links[name] = _link(data, file)
            self.successors.setdefault(self.links[name].supersedes, []).append(name)

    def history(self, name: str) -> list[str]:
        """A certificate and those before it, newest first."""
        found = []
        while name in self.links and name not in found:
            found.append(name)
            name = self.links[name].supersedes
        return found

    def line(self, name: str) -> list[str]:
        """Every certificate of the same item, each after the one that it supersedes."""
        members = self.history(name)[-1:]
        for member in members:  # which grows
            members += [later for later in self.successors.get(member, ()) if later not in members]
        return members

    def in_force(self, cited: str, day: date) -> str:
        """The last certificate of the cited one's line that was calibrated by that day.

        Before them all it is the first, which is then a finding.
        """
        chosen = self.line(cited)[0]
        passed = {chosen}
        while True:
            begun = [name for name in self._begun(chosen, day) if name not in passed]
            if not begun:
                return chosen
            if len(begun) > 1:
                raise refusal(
                    Where(self.links[begun[-1]].file),
                    f"{listed(begun)} each supersede '{chosen}', so it is unclear which is in force on {day}.",
                    "Let each certificate supersede the one just before it.",
                )
            chosen = begun[0]
            passed.add(chosen)

    def _begun(self, name: str, day: date) -> list[str]:
        """Those that supersede a certificate by that day."""
        begun = []
        for later in self.successors.get(name, ()):
            start = self.links[later].day
            if start is None:
                raise refusal(
                    Where(self.links[later].file),
                    f"'{later}' supersedes '{name}' and has no readable date, "
                    f"so it is unclear which is in force on {day}.",
                    "Give its 'calibrated', like 2026-03-01.",
                )
            if start <= day:
                begun.append(later)
        return begun


@lru_cache(maxsize=4096)
def _link(data: bytes, file: str) -> Link:
    keys: Mapping[str, object]
    try:
        keys = read_yaml(data, file, Problems())
    except ProjectError:
        # A slip elsewhere in the file must not let a job fall back on the certificate before it.
        keys = dict(_PLAIN_KEY.findall(data.decode(errors="replace")))
    day = None
    with suppress(Invalid):
        day = parse_date(str(keys.get("calibrated") or keys.get("issued")))
    return Link(file, str(keys.get("supersedes") or "").strip(), day)
