"""The locks agree with each other and with pyproject.toml, and the ways to install use them."""

import tomllib
from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from places import ROOT

SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
EXTRAS = SETTINGS["project"]["optional-dependencies"]
RUNTIME = [*SETTINGS["project"]["dependencies"], *SETTINGS["dependency-groups"]["build"]]
REMEDY = "Run 'make lock'."


def pins(lock):
    return [Requirement(line) for line in (ROOT / lock).read_text("utf-8").splitlines()]


def applies(requirement, extras=()):
    return not requirement.marker or any(requirement.marker.evaluate({"extra": x}) for x in ("", *extras))


@pytest.mark.parametrize("lock", ["runtime.lock", "requirements.lock", "benchmarks/peers.lock"])
def test_a_lock_has_exact_versions_and_no_address(lock):
    for pin in pins(lock):
        assert ([one.operator for one in pin.specifier], pin.url) == (["=="], None), pin


def test_the_runtime_lock_is_a_part_of_the_whole():
    whole = {(pin.name, pin.specifier) for pin in pins("requirements.lock")}
    assert {(pin.name, pin.specifier) for pin in pins("runtime.lock")} < whole, REMEDY


@pytest.mark.parametrize(
    ("lock", "wanted"),
    [("runtime.lock", RUNTIME), ("requirements.lock", [*RUNTIME, *EXTRAS["dev"], *EXTRAS["sign"]])],
)
def test_a_lock_has_what_pyproject_asks_for(lock, wanted):
    locked = pins(lock)
    for requirement in map(Requirement, wanted):
        own = [pin for pin in locked if pin.name == canonicalize_name(requirement.name)]
        versions = [one.version for pin in own for one in pin.specifier]
        assert versions and all(version in requirement.specifier for version in versions), (
            requirement,
            REMEDY,
        )


def test_the_runtime_lock_has_what_uncdoc_needs_and_nothing_else():
    locked = {pin.name for pin in pins("runtime.lock") if applies(pin)}
    installed = {canonicalize_name(one.name): f"=={one.version}" for one in metadata.distributions()}
    if any(installed.get(pin.name) != str(pin.specifier) for pin in pins("runtime.lock") if applies(pin)):
        pytest.skip("other versions than the locked ones are installed")
    needed = set()
    waiting = [requirement for requirement in map(Requirement, RUNTIME) if applies(requirement)]
    while waiting:
        requirement = waiting.pop()
        needed.add(canonicalize_name(requirement.name))
        for text in metadata.requires(requirement.name) or ():
            if applies(Requirement(text), requirement.extras):
                waiting.append(Requirement(text))
    assert locked == needed, REMEDY


def test_the_conda_environment_brings_pango_and_the_locked_libraries():
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    assert "pango" in [entry.partition(">")[0] for entry in from_conda]
    assert from_pip == {"pip": ["-c requirements.lock", ".[sign]"]}
