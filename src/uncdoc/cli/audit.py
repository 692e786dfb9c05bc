"""The commands verify, sign, release, log and diff."""

import getpass
import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from uncdoc.cli.options import AsJson
from uncdoc.cli.terminal import DIFFERS, UNUSABLE, print_findings, print_problems, print_warnings, say, warn
from uncdoc.errors import ProjectError, Where, located, refusal
from uncdoc.pipeline.building import project_root
from uncdoc.pipeline.cache import Cache
from uncdoc.project.jobs.places import JOB_FILE, is_job

_PASSWORD = "UNCDOC_SIGN_PASSWORD"
_SIDE = "A project folder, a dossier (its folder or PDF), a revision or a git commit."


def register(app: typer.Typer) -> None:
    """Add this module's commands."""
    for command in (verify, sign, release, log, diff):
        app.command()(command)


def _require_attachments(pdf: Path) -> None:
    """Refuse a PDF without attachments. That is no sign of damage: a job's certificate has none by default."""
    from uncdoc.audit.carried import carried_files, read_file

    where = Where(str(pdf), 0)
    with located(where):
        carried = carried_files(read_file(pdf), may_be_bare=True)
    if not carried:
        raise refusal(
            where,
            "The PDF carries no manifest.json or other attachment, so it cannot be verified on its own.",
            "A job's certificate has none by default. Its laboratory verifies it with "
            "'uncdoc verify LAB/jobs/NUMBER --out DIR', where DIR is the folder that 'build' wrote it to; "
            "for a project that is 'uncdoc verify PROJECT --out DIR'. "
            "A PDF that was printed to a new file has lost its attachments: use the original.",
        )


def verify(
    path: Annotated[Path, typer.Argument(metavar="PROJECT|FILE.pdf", help="A project folder, or a PDF.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The project's dossier; build/<name> otherwise.")
    ] = None,
    extract: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the PDF's project into this new folder.")
    ] = None,
    withheld: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder with the files that the PDF withholds.")
    ] = None,
    record: Annotated[
        Path | None, typer.Option(metavar="PATH", help="The revision's record, or the project that holds it.")
    ] = None,
    trust: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Certificates that you trust, as PEM or DER.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check a dossier against its record and its inputs. Changes nothing."""
    from uncdoc.audit.verify.verifying import verify_pdf, verify_project

    is_project = project_root(path).is_dir() or (path.suffix.lower() != ".pdf" and not path.is_file())
    misplaced = (extract or withheld) if is_project else out
    if misplaced:
        raise typer.BadParameter("--out goes with a project; --extract and --withheld go with a PDF")
    if is_project:
        report = verify_project(path, out, record, trust or ())
    else:
        _require_attachments(path)
        report = verify_pdf(path, extract, withheld, record, trust or ())
    if as_json:
        print(json.dumps(report.as_json(), indent=1))
    else:
        say(report.as_text())
    raise typer.Exit({"verified": 0, "failed": DIFFERS, "not-verified": UNUSABLE}[report.status])


def sign(
    path: Annotated[Path, typer.Argument(metavar="FILE.pdf", help="A dossier's PDF.")],
    key: Annotated[
        Path, typer.Option(metavar="FILE.p12", help="A PKCS#12 file with your key and certificate.")
    ],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="FILE-signed.pdf otherwise.")] = None,
    password_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A file whose first line is the key's password.")
    ] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Kept in the signature.")] = "",
) -> None:
    """Sign a PDF (PAdES). The password is asked for, or read from UNCDOC_SIGN_PASSWORD or a file."""
    from uncdoc.audit.signatures.signing import sign_pdf

    out = out or path.parent / f"{path.stem}-signed.pdf"
    signed = sign_pdf(path, key, lambda: _password(key, password_file), out, reason)
    print_warnings(signed.warnings)
    say(f"{out}: signed by {signed.signer}.")


def _password(key: Path, file: Path | None) -> bytes:
    """The key's password. It is never an argument, which other users and the shell's history can read."""
    from uncdoc.audit.carried import read_file
    from uncdoc.project.text import decode

    if file:
        with located(Where(str(file), 0)):
            first_line = decode(read_file(file), str(file)).partition("\n")[0]
            return first_line.removesuffix("\r").encode()
    if _PASSWORD in os.environ:
        return os.fsencode(os.environ[_PASSWORD])
    if not sys.stdin or not sys.stdin.isatty():
        raise refusal(
            Where(str(key), 0),
            "The key has a password, and there is no terminal to ask at.",
            f"Set {_PASSWORD}, or name a file that holds it with --password-file.",
        )
    return getpass.getpass(f"Password of {key.name}: ").encode()


def release(
    project: Annotated[Path, typer.Argument(help="A project folder.")],
    revision: Annotated[str, typer.Option(metavar="R", help="The revision's name, such as B or 1.2.")],
    message: Annotated[str, typer.Option(metavar="TEXT", help="Why it is made.")],
    author: Annotated[str, typer.Option(metavar="NAME", help="That of project.yaml otherwise.")] = "",
    approver: Annotated[str, typer.Option(metavar="NAME", help="That of project.yaml otherwise.")] = "",
    commit: Annotated[bool, typer.Option("--commit", help="Commit the record.")] = False,
    tag: Annotated[bool, typer.Option("--tag", help="Commit the record and tag that commit.")] = False,
) -> None:
    """Record a revision under revisions/."""
    from uncdoc.audit.trail import releasing

    request = releasing.Request(
        revision=revision, message=message, author=author, approver=approver, commit=commit, tag=tag
    )
    try:
        done = releasing.release(project, request)
    except releasing.OpenFindings as refused:
        print_findings(refused.findings)
        file = JOB_FILE if is_job(project) else "project.yaml"
        warn(f"Not released. Mend each finding, or give its code and a reason under 'accepted' in {file}.")
        raise typer.Exit(DIFFERS) from None
    print_warnings(done.warnings)
    record = done.sealed.record
    say(f"Revision {record.revision} is recorded in {record.file}, with hash {done.sealed.seal}.")
    if done.commit and done.tag:
        say(f"Committed as {done.commit[:12]} and tagged {done.tag}.")
    elif done.commit:
        say(f"Committed as {done.commit[:12]}.")
    if record.commit and not done.commit:
        say("Commit the record, and run 'uncdoc build' to write the released dossier.")
    else:
        say("Run 'uncdoc build' to write the released dossier.")


def log(project: Annotated[Path, typer.Argument(help="A project folder.")]) -> None:
    """List the revisions and check their chain."""
    from uncdoc.audit.trail.log import read_log

    found = read_log(project_root(project))
    say(found.as_text())
    print_problems(ProjectError(found.problems))
    raise typer.Exit(DIFFERS if found.problems else 0)


def diff(
    old: Annotated[str, typer.Argument(help=_SIDE)],
    new: Annotated[str, typer.Argument(help="Likewise.")],
    project: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The project whose revisions and commits are meant.")
    ] = None,
    as_json: AsJson = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print Markdown for a pull request.")] = False,
) -> None:
    """Compare by meaning, and say what each change in U is due to."""
    from uncdoc.audit.trail.differing import difference
    from uncdoc.provenance.differences import text as difference_text

    if as_json and markdown:
        raise typer.BadParameter("give --json or --markdown, not both")
    found = difference(old, new, project and project_root(project), Cache.of_user())
    if as_json:
        print(json.dumps(difference_text.as_json(found), indent=1))
    elif markdown:
        say(difference_text.as_markdown(found))
    else:
        say(difference_text.as_text(found))
    raise typer.Exit(DIFFERS if found.differs else 0)
