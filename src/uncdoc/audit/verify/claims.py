"""A manifest as it is found beside or inside a dossier. Nothing in it is trusted."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.errors import Where, refusal
from uncdoc.provenance.manifest import MANIFEST, MANIFEST_FORMAT, digests
from uncdoc.provenance.snapshots.snapshot import Snapshot, read_as, read_json
from uncdoc.provenance.toolchain import toolchain
from uncdoc.resources import shipped_templates

REBUILD = "Restore the dossier from its archive, or build it again."


@dataclass(frozen=True)
class Claims:
    """What a manifest says of its dossier: the digests of its files, its toolchain and its results."""

    format: int
    input_digest: str
    inputs: dict[str, str]
    templates: dict[str, str]
    outputs: dict[str, str]
    toolchain: dict[str, str]
    revision: str | None
    revisions: dict[str, str]
    withheld: tuple[str, ...]
    snapshot: Snapshot

    def other_versions(self) -> list[str]:
        """Each part of the toolchain that differs here, in words."""
        now = toolchain()
        versions = []
        for name in now | self.toolchain:
            if self.toolchain.get(name) != now.get(name):
                versions.append(
                    f"{name} {self.toolchain.get(name, 'absent')} (here {now.get(name, 'absent')})"
                )
        if self.templates != digests(shipped_templates()):
            versions.append("uncdoc's templates")
        return versions

    def differs_in(self, *parts: str) -> bool:
        """Whether any of these parts of the toolchain has another version here."""
        return any(self.toolchain.get(part) != toolchain()[part] for part in parts)

    @property
    def is_other_program(self) -> bool:
        """Whether an uncdoc with other source or templates made it. Its version number does not decide that."""
        return self.differs_in("uncdoc-source") or self.templates != digests(shipped_templates())

    @property
    def version(self) -> str:
        """The version of uncdoc, as the dossier prints it."""
        claimed = self.toolchain.get("uncdoc", "")
        return claimed if re.fullmatch(r"\d[\w.+-]{0,30}", claimed) else toolchain()["uncdoc"]


def is_newer(data: bytes) -> bool:
    """Whether a manifest is in a later format than this uncdoc reads."""
    found = re.match(rb'\s*\{\s*"format":\s*(\d{1,6})\b', data)
    return bool(found and int(found[1]) > MANIFEST_FORMAT)


def read_claims(data: bytes, file: str = MANIFEST) -> Claims:
    """What the bytes of a manifest claim. Refuses one that is damaged, or in a later format."""
    if is_newer(data):
        cause = f"The manifest is in a later format than {MANIFEST_FORMAT}, which this uncdoc reads."
        raise refusal(Where(file, 2), cause, "Install a newer uncdoc.")
    return read_as(Claims, read_json(data, file, REBUILD), file, REBUILD)


def file_differences(kind: str, then: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    """A line such as `budgets/a.yaml: input changed` for each file in which two lists of digests differ."""
    found = []
    for name in sorted({*then, *now}):
        if name not in then:
            found.append(f"{name}: {kind} added")
        elif name not in now:
            found.append(f"{name}: {kind} removed")
        elif then[name] != now[name]:
            found.append(f"{name}: {kind} changed")
    return found
