"""The certificates that a job rests on."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date

from uncdoc.errors import Invalid, Where, refusal
from uncdoc.project import raw
from uncdoc.project.dates import parse_date
from uncdoc.project.jobs.lines import Lines
from uncdoc.project.reader import Reader
from uncdoc.project.yaml_file import Keys, Text

_CITING = ("certificate", "source")


def days_under(keys: Keys, key: str) -> list[date]:
    """The dates of a key, in order. One that cannot be read is reported with the rest of its file."""
    days = []
    for _, text in raw.texts(keys.get(key)):
        with suppress(Invalid):
            days.append(parse_date(text))
    return sorted(days)


class Standards:
    """Turns each citation into one of the certificate in force, and gathers the certificates behind those."""

    def __init__(self, reader: Reader, files: Mapping[str, str], days: Sequence[date]) -> None:
        """`days` are those of the calibration, in order."""
        self.reader = reader
        self.files = files
        self.days = days
        self.lines = Lines(reader.folder, files)
        self.read: dict[str, Keys] = {}

    def cited_in(self, keys: Keys, day: date | None = None) -> Keys:
        """A file's keys with the certificates in force. `day` is that of an earlier measurement."""
        taken: dict[tuple[str, date], str] = {}  # what was first cited for each certificate and day

        def in_force(path: raw.KeyPath, text: Text) -> str:
            cited, result = self._split(text.strip())
            if path[-1] not in _CITING or not cited or not self.days:
                return text
            dated = _input_day(keys, path) or day
            with self.reader.problems.at(text.where):
                name = self._in_force(cited, [dated] if dated else self.days)
                if path[-1] == "certificate":
                    other = taken.setdefault((name, dated or self.days[0]), cited)
                    _require_one_of_a_line(other, cited, text.where)
                    result = result or self._only_result(name)
                return name + result
            self._gather(cited)
            return text

        return raw.rewritten(keys, in_force)

    def _split(self, target: str) -> tuple[str, str]:
        """`certificate.result` as the id and the rest. An id may hold dots itself."""
        name = target
        while name and name not in self.files:
            name = name.rpartition(".")[0]
        return name, target[len(name) :]

    def _in_force(self, cited: str, days: Sequence[date]) -> str:
        """The certificate that a citation stands for on the first day. Those that bear on it are read too."""
        name = self.lines.in_force(cited, days[0])
        self._gather(name)
        # One that took over during the calibration is held against it.
        for later in self.lines.successors.get(name, ()):
            if (self.lines.links[later].day or date.max) < days[-1]:
                self._gather(later)
        # A rebuild from the job's own inputs must find its way from the cited one too.
        for link in self.lines.history(cited):
            self.reader.folder.read(self.files[link], Where(self.files[link]))
        return name

    def _gather(self, first: str) -> None:
        """Read a certificate, those before it, and those that they are traceable to."""
        wanted = [first]
        for name in wanted:  # which grows
            if name in self.read or name not in self.files or f"certificates/{name}" in self.reader.broken:
                continue
            self.read |= self.reader.read_all(self.files, [name], "certificates")
            for key in ("supersedes", "traceable_to"):
                wanted += [text.strip() for _, text in raw.texts(self.read.get(name, Keys()).get(key))]

    def _only_result(self, name: str) -> str:
        """`.result`, where the others are only its figures as found, which a citation cannot foresee."""
        if name not in self.read:
            return ""
        results = raw.below(self.read[name], "results")
        as_left = results.keys() - set(raw.texts_under(results, "before_adjustment"))
        return f".{as_left.pop()}" if len(as_left) == 1 else ""


def _input_day(keys: Keys, path: raw.KeyPath) -> date | None:
    """The date of the input in which a key stands, if it has one."""
    if path[0] != "inputs" or len(path) < 3:
        return None
    return min(days_under(raw.below(raw.below(keys, "inputs"), path[1]), "date"), default=None)


def _require_one_of_a_line(first: str, second: str, where: Where) -> None:
    if first != second:
        raise refusal(
            where,
            f"In a job '{first}' and '{second}' both stand for the one in force, so their difference is lost.",
            "Cite one of them, with 'drift: true' for the change; or give the input its own 'date'.",
        )
