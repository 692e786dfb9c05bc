"""manifest.json: the SHA-256 of every input, template and output, and the toolchain."""

import hashlib
from collections.abc import Mapping
from typing import Any

from uncdoc.provenance.toolchain import toolchain
from uncdoc.resources import shipped_templates

MANIFEST = "manifest.json"
RESULTS = "results.json"
HTML = "report.html"
PDF = "report.pdf"
MANIFEST_FORMAT = 1


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    """The SHA-256 of each file, in order of name."""
    return {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)}


def combined_digest(file_digests: Mapping[str, str]) -> str:
    """The SHA-256 of the lines that `sha256sum` prints for the files, in order of name."""
    lines = "".join(f"{file_digests[name]}  {name}\n" for name in sorted(file_digests))
    return hashlib.sha256(lines.encode(errors="surrogateescape")).hexdigest()


def manifest(inputs: Mapping[str, str], outputs: Mapping[str, bytes]) -> dict[str, Any]:
    """The keys that every manifest has. `inputs` are digests already, and `outputs` are the files' bytes."""
    return {
        "format": MANIFEST_FORMAT,
        "input_digest": combined_digest(inputs),
        "inputs": dict(inputs),
        "templates": digests(shipped_templates()),
        "outputs": digests(outputs),
        "toolchain": toolchain(),
    }
