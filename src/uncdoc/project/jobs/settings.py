"""`set`: a job's own values for constants and inputs of its budgets."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from uncdoc.errors import Invalid, Problems, listed, nearest, quoted
from uncdoc.expression.units import parse_estimate
from uncdoc.project import raw
from uncdoc.project.spec.calibration import CalibrationSpec, PartSpec
from uncdoc.project.yaml_file import Keys, Text

_OTHER_ORIGINS = ("from", "readings", "coefficient")


def apply_settings(
    settings: Keys, budgets: dict[str, Keys], measured: Collection[str], problems: Problems
) -> dict[str, Text]:
    """Put the values into `budgets`, and give those that they replace, by budget.name.

    `measured` are the budgets whose results the certificate states.
    """
    replaced: dict[str, Text] = {}
    seen = set()
    for target, value in settings.items():
        if not isinstance(value, Text):
            continue  # reported with the job's keys
        name = target.rpartition(".")[2]
        with problems.at(value.where):
            for budget in _owners(target, budgets, measured):
                if (budget, name) in seen:
                    raise Invalid(f"'{name}' of {budget} is set twice.", "Write its name the same way.")
                seen.add((budget, name))
                budgets[budget], before = _with_value(budgets[budget], name, value)
                if before:
                    replaced[f"{budget}.{name}"] = before
    return replaced


def refuse_set_columns(
    settings: Keys, calibration: CalibrationSpec, chains: Mapping[str, dict[str, Keys]], problems: Problems
) -> None:
    """Refuse a value under `set` that no part uses, since columns would silently take its place.

    `chains` has the budgets that each measured one draws on, with itself.
    """
    budgets: dict[str, Keys] = {}
    for chain in chains.values():
        budgets |= chain
    for target in settings:
        name = target.rpartition(".")[2]
        try:
            owners = _owners(target, budgets, chains)
        except Invalid:
            continue  # reported where it is applied
        overridden = []
        for part in calibration.each_part.values():
            chain = chains.get(part.output.rpartition(".")[0], {})
            overridden += [_is_given(part, owner, name, chain) for owner in owners if owner in chain]
        if overridden and all(overridden):
            cause = f"'{target}' is set, and is given by a column too."
            problems.add(settings.key_place(target), cause, "Remove one.")


def _is_given(part: PartSpec, budget: str, name: str, chain: Mapping[str, Keys]) -> bool:
    """Whether the part's runs give this name of this budget."""
    measured = part.output.rpartition(".")[0]
    given = part.runs.names
    if part.runs.range:
        given.append(f"{measured}.range")
    if f"{budget}.{name}" in given:
        return True
    return name in given and (budget == measured or name not in _names(chain[measured]))


def _names(budget: Keys) -> list[str]:
    """A budget's constants and inputs."""
    return [*raw.below(budget, "constants"), *raw.below(budget, "inputs")]


def _owners(target: str, budgets: Mapping[str, Keys], measured: Collection[str]) -> list[str]:
    """The budgets in which `name` or `budget.name` is set: the measured ones that have it, or else the only one."""
    named, _, name = target.rpartition(".")
    owners = [budget for budget, keys in budgets.items() if name in _names(keys) and named in ("", budget)]
    if direct := [budget for budget in owners if budget in measured]:
        return direct
    if len(owners) > 1:
        options = listed((f"{budget}.{name}" for budget in owners), "or")
        raise Invalid(f"Several budgets have {quoted(name)}.", f"Write {options}.")
    if not owners:
        known = []
        for keys in budgets.values():
            known += _names(keys)
        raise Invalid(
            f"{quoted(target)} is not a constant or an input of this job's budgets.",
            nearest(name, known) + "Set only what the budgets declare.",
        )
    return owners


def _with_value(budget: Keys, name: str, value: Text) -> tuple[Keys, Text | None]:
    """The budget with another value for one name, and the value that it had."""
    section = "constants" if name in raw.below(budget, "constants") else "inputs"
    entries = raw.below(budget, section)
    entry = raw.below(entries, name)
    for origin in _OTHER_ORIGINS:
        if origin in entry:
            raise Invalid(f"'{name}' has '{origin}' in its budget, so it cannot be set.", "Remove it here.")
    before = entry.get("value", entries[name])
    if not isinstance(before, Text):
        before = None
    elif unit := entry.get("unit"):
        with suppress(Invalid):
            if not parse_estimate(before).unit.parts:
                before = raw.text_at(f"{before} {unit}", before.where)
    if before:
        _require_same_kind(name, before, value)
    own = raw.keys_at({raw.text_at("value", value.where): value}, entries.key_place(name))
    changed = raw.keys_at({**entries, name: raw.laid_over(entry, own)}, entries.where)
    return raw.keys_at({**budget, section: changed}, budget.where), before


def _require_same_kind(name: str, before: Text, value: Text) -> None:
    try:
        old = parse_estimate(before).unit
        new = parse_estimate(value).unit
    except Invalid:
        return  # reported where it is written
    if not old.dimension.matches(new.dimension) or (old.parts and not new.parts):
        raise Invalid(
            f"'{name}' is set to {quoted(value)}, and is {quoted(before)} in its budget.",
            "Give it with a unit of the same kind.",
        )


def at_laboratory_values(cmc: Keys, replaced: Mapping[str, Text], chain: Collection[str]) -> Keys:
    """A CMC with the values that a job has replaced put back, since a customer's item must not move it."""
    device = raw.below(cmc, "best_device")
    own = raw.below(device, "set")
    varied = {*own, *raw.below(cmc, "range")}
    columns = raw.only(raw.below(cmc, "points"), ["axes", "inputs"])
    varied.update(text for _, text in raw.texts(columns))
    restored: dict[str, Text] = {}
    for target, value in replaced.items():
        budget, _, name = target.rpartition(".")
        if budget in chain and varied.isdisjoint((target, name)):
            restored[raw.text_at(target, value.where)] = value
    if not restored:
        return cmc
    description = device.get("description") or raw.text_at("The item of the laboratory's budget", cmc.where)
    values = raw.keys_at({**restored, **own}, own.where)
    device = raw.keys_at({**device, "description": description, "set": values}, device.where)
    return raw.keys_at({**cmc, "best_device": device}, cmc.where)
