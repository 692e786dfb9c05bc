"""docs/commands.md: its examples run, and it names every command."""

import re
import shlex

from places import ROOT

PAGE = (ROOT / "docs/commands.md").read_text("utf-8")


def test_the_examples_run(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"uncdoc ([^&\n]+)", "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", PAGE)))
    statuses = {}
    for command in dict.fromkeys(map(str.strip, commands)):
        if not command.startswith("serve") and command != "build first":  # one never ends, and a PDF is slow
            statuses[command] = cli(*shlex.split(command)).status
    # Some of the laboratory's certificates have expired by that day.
    assert statuses.pop("check lab --on 2030-01-01") == 1
    assert set(statuses.values()) == {0}, statuses


def test_every_command_is_named(cli):
    names = re.findall(r"(?m)^  ([a-z-]+)  ", cli("--help").out.partition("Commands")[2])
    assert len(names) > 10
    assert [name for name in names if f"`{name}`" not in PAGE] == []
