"""The commit that an uncdoc was made from, so that it can be installed again.

The build of a wheel runs this file too, so it imports nothing of uncdoc's.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

UNKNOWN = "unknown"
_MODIFIED = "+modified"
_PACKAGE = Path(__file__).resolve().parent.parent
# Releases that did not record their commit, by the digest of their source.
_UNRECORDED = {"717d7fdddcb73f8d": "7542bed95845db5686632a271527944c1ed5c7d7"}


def own_commit() -> str:
    """The commit of this uncdoc: from the stamp in a wheel, or from git in a checkout."""
    stamp = _PACKAGE / "commit.txt"
    if stamp.is_file():
        return stamp.read_text(encoding="ascii").strip()
    if _PACKAGE.parent.name != "src":
        return UNKNOWN
    return commit_of_checkout(_PACKAGE.parent.parent) or UNKNOWN


def commit_of_checkout(root: Path) -> str:
    """HEAD of uncdoc's own checkout, marked if the program differs from it; nothing without git."""
    git = shutil.which("git")
    if not git or not Path(git).is_absolute() or not (root / ".git").exists():
        return ""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    command = [git, "--no-optional-locks", "-C", str(root), "status", "--porcelain=v2", "--branch"]
    done = subprocess.run([*command, "src", "templates"], capture_output=True, env=environment, check=False)
    head = re.search(rb"# branch\.oid ([0-9a-f]{40,})", done.stdout)
    if not head:
        return ""
    if re.search(rb"(?m)^[^#]", done.stdout):  # any line but a header is a changed file
        return head[1].decode() + _MODIFIED
    return head[1].decode()


def how_to_install(toolchain: Mapping[str, str]) -> str:
    """A sentence on getting the uncdoc that a toolchain names."""
    source = toolchain.get("uncdoc-source", UNKNOWN)
    commit = toolchain.get("uncdoc-commit") or _UNRECORDED.get(source, UNKNOWN)
    found = re.fullmatch(rf"([0-9a-f]{{40,64}})({re.escape(_MODIFIED)})?", commit)
    if not found:
        return f"Its commit is not recorded; the digest of its source is {source[:16]}."
    bare_commit, is_modified = found.groups()
    if is_modified:
        return f"It is commit {bare_commit} with uncommitted changes, so it cannot be installed again."
    return f"To install it, check out commit {commit} of uncdoc and run: pip install -c requirements.lock ."
