"""Follows a page of the manual as its reader would, from the page's own text.

| On the page | What is done |
|---|---|
| A block whose first line is a comment with a file's name | The rest is written to that file. |
| The same as a `diff` block | Its unmarked and `-` lines, which must stand once in the file, are changed. |
| "Delete `path`" | That file is deleted. |
| A `console` block | Each `$` line (uncdoc, git or cd) is run, and must print what is shown below it. |
| `<!-- exit status 1 -->` | The last command of the next `console` block must end so. All others end with 0. |
| `<!-- received from page.md: path path -->` | That page is followed first, and these files are copied from it. |

Shown output is a part of what the command prints on both streams. `...` stands for any text, and spaces and line
ends count alike, so that a page may break a long line. A key file (.p12) that a command names is made for it.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from unittest import mock

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12

from uncdoc.cli import main

NAMED = re.compile(r"(?:#|<!--|\{#) ([\w./-]+\.(?:yaml|md|html|csv))\b")
STEP = re.compile(
    r"^```(?P<language>\w*)\n(?P<block>(?s:.*?))^```"
    r"|Delete `(?P<unwanted>.*?)`"
    r"|<!-- exit status (?P<status>\d) -->"
    r"|<!-- received from (?P<sender>\S+): (?P<received>.*?) -->",
    re.MULTILINE,
)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
NOT_INSIDE_A_WORD = r"(?!(?<=\w)\w)"
PASSWORD = "illustrative"
ENVIRONMENT = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1", "UNCDOC_SIGN_PASSWORD": PASSWORD}


class PageMismatch(AssertionError):
    """A step of a page does not go as the page says."""


@cache
def follow(page: Path, workspace: Path) -> Path:
    """The folder that a page's steps leave, made once under the workspace."""
    folder = Path(tempfile.mkdtemp(prefix=f"{page.stem}-", dir=workspace))
    status = 0
    with chdir(folder), mock.patch.dict(os.environ, ENVIRONMENT):
        for step in STEP.finditer(page.read_text("utf-8")):
            if step["unwanted"]:
                Path(step["unwanted"]).unlink(missing_ok=True)
            elif step["status"]:
                status = int(step["status"])
            elif step["sender"]:
                sent = follow(page.parent / step["sender"], workspace)
                for name in step["received"].split():
                    shutil.copy(sent / name, folder)
            elif step["language"] == "console":
                run_session(step["block"], status)
                status = 0
            elif named := NAMED.match(step["block"]):
                text = step["block"].partition("\n")[2]
                if step["language"] == "diff":
                    edit_file(Path(named[1]), text)
                else:
                    write_file(Path(named[1]), text)
    return folder


def write_file(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def edit_file(path: Path, change: str) -> None:
    lines = change.splitlines()
    old = "".join(line[1:] + "\n" for line in lines if not line.startswith("+"))
    new = "".join(line[1:] + "\n" for line in lines if not line.startswith("-"))
    text, count = re.subn("(?m)^" + re.escape(old), lambda _: new, path.read_text("utf-8"))
    if count != 1:
        raise PageMismatch(f"{path} has these lines {count} times, and not once:\n{old}")
    path.write_text(text, "utf-8")


def run_session(block: str, last_status: int) -> None:
    commands = COMMAND.findall(block)
    if not commands:
        raise PageMismatch(f"This console block has no command:\n{block}")
    statuses = [0] * (len(commands) - 1) + [last_status]
    for (command, shown), expected in zip(commands, statuses, strict=True):
        status, printed = run_command(command)
        if status != expected:
            raise PageMismatch(f"'{command}' ends with {status}, and not {expected}. It prints:\n{printed}")
        if not shows(shown, printed):
            raise PageMismatch(f"For '{command}' the page shows:\n{shown}\nIt prints:\n{printed}")


def run_command(command: str) -> tuple[int, str]:
    """A command's exit status, and what it prints on both streams."""
    program, *arguments = shlex.split(command)
    if program == "uncdoc":
        return run_uncdoc(arguments)
    if program == "git":
        done = subprocess.run(["git", *arguments], capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout + done.stderr
    if program == "cd":
        os.chdir(*arguments)
        return 0, ""
    raise PageMismatch(f"'{command}' cannot be run from a page. Put it in an sh block.")


def run_uncdoc(arguments: list[str]) -> tuple[int, str]:
    for argument in arguments:
        if argument.endswith(".p12") and not Path(argument).exists():
            write_key(Path(argument))
    printed = io.StringIO()
    status = 0
    with redirect_stdout(printed), redirect_stderr(printed):
        try:
            main(arguments)
        except SystemExit as stopped:
            status = stopped.code or 0
    return status, printed.getvalue()


def shows(shown: str, printed: str) -> bool:
    """Whether the pieces between the dots stand in the output in their order, and cut no word in two."""
    pieces = [re.escape(" ".join(piece.split())) for piece in shown.split("...") if piece.strip()]
    pattern = ".*?".join(NOT_INSIDE_A_WORD + piece + NOT_INSIDE_A_WORD for piece in pieces)
    return re.search(pattern, " ".join(printed.split())) is not None


def write_key(path: Path) -> None:
    """Write a signing key, and beside it (.pem) its self-signed certificate."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, f"Example {path.stem}")])
    now, day = datetime.now(UTC), timedelta(days=1)
    unsigned = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    certificate = unsigned.sign(key, hashes.SHA256())
    locked = serialization.BestAvailableEncryption(PASSWORD.encode())
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", key, certificate, None, locked))
    path.with_suffix(".pem").write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
