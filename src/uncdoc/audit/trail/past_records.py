"""The records that git's history and tags know of, wherever in the repository the project then lay."""

import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from uncdoc.audit.trail.git import Repository
from uncdoc.errors import Problems, Where, quoted
from uncdoc.project.folder import canonical
from uncdoc.project.load import PROJECT_FILE
from uncdoc.provenance.records import REVISIONS, Sealed, seal_in

_IN_TAG = re.compile(r"(?m)^uncdoc-record: ([0-9a-f]{64}) (.+)$")
_RECORD = re.compile(rf"{REVISIONS}/\d{{4,}}-[^/]+\.json")
_PREVIOUS = re.compile(rb'\n "previous": "([0-9a-f]{64})"')


class _Home(NamedTuple):
    """A folder that the project has had, and the last commit at which it had it."""

    prefix: str
    until: str


class _Committed(NamedTuple):
    """A record as a commit added it."""

    commit: str
    prefix: str
    data: bytes

    @property
    def seal(self) -> bytes:
        """The hash that the record ends in."""
        return seal_in(self.data)


def tag_message(repository: Repository, sealed: Sealed) -> str:
    """The message of a release's commit and tag. Its last line ties the tag to the record."""
    record = sealed.record
    return (
        f"Release revision {record.revision}\n\n{record.message}\n\n"
        f"uncdoc-record: {sealed.seal} {repository.prefix}{record.file}\n"
    )


def check_against_git(repository: Repository, held: Mapping[str, bytes], problems: Problems) -> set[str]:
    """The records that are not yet committed. Any once committed or tagged, and now lost, is a problem."""
    head = repository.resolve("HEAD")
    if not head:
        return set(held)
    top = repository.top()
    homes = _homes(top, _Home(repository.prefix, head))
    committed = _added(top, homes)
    # Where two branches used one name, the merge keeps one record. The other goes, with those that follow it.
    given_up: set[bytes] = set()
    for name, versions in sorted(committed.items()):
        first = versions[0]
        previous = _PREVIOUS.search(first.data)
        if held.get(name) in [version.data for version in versions]:
            given_up |= {version.seal for version in versions if version.data != held[name]}
        elif name not in held and previous and previous[1] in given_up:
            given_up.add(first.seal)
        else:
            cause = _loss(first, is_held=name in held)
            problems.add(Where(name), cause, _restoring(first, name, repository.prefix))
    _check_tags(top, homes, held, given_up, problems)
    return held.keys() - committed.keys()


def _loss(committed: _Committed, is_held: bool) -> str:
    if is_held:
        return f"The record differs from the one committed in {committed.commit[:12]}."
    return f"The record has been removed; it was committed in {committed.commit[:12]}."


def _restoring(committed: _Committed, name: str, prefix: str) -> str:
    commit = committed.commit[:12]
    if committed.prefix == prefix:
        return f"Restore it: git checkout {commit} -- {name}"
    return f"Restore it: git show {shlex.quote(f'{commit}:{committed.prefix}{name}')} > {name}"


def _homes(top: Repository, present: _Home) -> list[_Home]:
    """The project's folders, latest first."""
    homes = [present]
    for home in homes:  # which grows as moves are found
        for earlier in _moves_into(top, home):
            if earlier not in homes:
                homes.append(earlier)
    return homes


def _moves_into(top: Repository, home: _Home) -> Iterator[_Home]:
    """The folders from which the project was moved into this one."""
    marker = home.prefix + PROJECT_FILE
    history = top.line("rev-list", "--full-history", "--no-merges", home.until, "--", marker)
    for commit in history.split():
        parent = top.resolve(f"{commit}^")
        if not parent or top.tree(parent, marker):
            continue
        options = ("-r", "-z", "-M", "--diff-filter=R", "--name-status", "--no-ext-diff", "--no-textconv")
        words = top.line("diff-tree", *options, parent, commit).split("\0")
        prefixes = set()
        # Each renaming is three words: its status, the old path and the new.
        for old, new in zip(words[1::3], words[2::3], strict=False):
            name = new.removeprefix(home.prefix)
            if new.startswith(home.prefix) and f"/{old}".endswith(f"/{name}"):
                prefixes.add(old.removesuffix(name))
        for prefix in sorted(prefixes):
            # A budget taken over from a project that lives on is no move.
            if top.tree(parent, prefix + PROJECT_FILE) and not top.tree(commit, prefix + PROJECT_FILE):
                yield _Home(prefix, parent)


def _added(top: Repository, homes: Sequence[_Home]) -> dict[str, list[_Committed]]:
    """For each name, the record that was first committed under it on each branch."""
    added: dict[str, list[_Committed]] = {}
    options = ("--full-history", "--topo-order", "--reverse")
    for home in reversed(homes):
        folder = home.prefix + REVISIONS
        seen = set()
        for commit in top.line("rev-list", *options, home.until, "--", folder).split():
            for path, blob in top.tree(commit, folder).items():
                name = path.removeprefix(home.prefix)
                if not _RECORD.fullmatch(name) or (name, blob) in seen:
                    continue
                seen.add((name, blob))
                versions = added.setdefault(name, [])
                if not any(_is_ancestor(top, version.commit, commit) for version in versions):
                    data = canonical(name, top.read({name: blob})[name])
                    versions.append(_Committed(commit, home.prefix, data))
    return added


def _is_ancestor(repository: Repository, commit: str, of: str) -> bool:
    return not repository.line("rev-list", "-1", commit, f"^{of}")


def _check_tags(
    top: Repository,
    homes: Sequence[_Home],
    held: Mapping[str, bytes],
    given_up: set[bytes],
    problems: Problems,
) -> None:
    """Add a problem for each release's tag whose record is missing, or is another than it was made for."""
    fields = "--format=%(refname:strip=2)%00%(*objectname)%00%(contents)%00"
    words = os.fsdecode(top.run("for-each-ref", fields, "refs/tags")).split("\0")
    present = homes[0]
    for tag, commit, message in zip(words[::3], words[1::3], words[2::3], strict=False):
        mentions = _IN_TAG.findall(message)
        if not commit or not mentions:
            continue
        seal, path = mentions[-1]  # an earlier one is part of the release's own message
        name = _own_record(top, homes, path, commit)
        is_held = seal.encode() in held.get(name, b"")[-70:]
        if not name or is_held or seal.encode() in given_up:
            continue
        if _is_later(top, commit, present.until):
            continue
        if name in held:
            cause = f"The record is not the one that the tag {quoted(tag.strip())} was made for."
        else:
            cause = f"The record is missing: it is the one that the tag {quoted(tag.strip())} was made for."
        problems.add(Where(name), cause, "Restore it from the tag.")


def _own_record(top: Repository, homes: Sequence[_Home], path: str, commit: str) -> str:
    """The name of the record at a path in a tagged commit, if it is this project's."""
    for home in homes:
        if not path.startswith(f"{home.prefix}{REVISIONS}/"):
            continue
        # Another project may have taken a folder that this one has left.
        if home == homes[0] or _is_ancestor(top, commit, home.until):
            return path.removeprefix(home.prefix)
    return ""


def _is_later(repository: Repository, commit: str, head: str) -> bool:
    """Whether the checkout is only older than a release, as opposed to a history that has lost it."""
    if _is_ancestor(repository, commit, head):
        return False
    holders = repository.line("for-each-ref", "--contains", commit, "refs/heads", "refs/remotes")
    return bool(holders) or not repository.line("symbolic-ref", "-q", "HEAD", may_fail=True)
