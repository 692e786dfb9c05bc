"""`like:` copies another file's keys; those beside it override."""

from collections.abc import Mapping

from uncdoc.errors import listed, nearest, quoted, refusal
from uncdoc.project.yaml_file import Keys, Text, under

# Sections whose entries are overridden one by one. Any other key is replaced as a whole.
_BY_NAME = ("inputs", "constants", "outputs", "parameters", "guess", "fits")
_ORIGINS = {"value", "readings", "from", "composition"}  # of an input's estimate


def resolve_like(name: str, files: Mapping[str, Keys]) -> Keys:
    """A file's keys laid over those of the files that it copies."""
    chain = [name]
    like = files[name].get("like")
    while isinstance(like, Text):
        if like not in files:
            raise refusal(
                like.where,
                f"There is no readable file {quoted(like)} to copy.",
                nearest(like, files) + "Give the name of a file in the same folder, without .yaml.",
            )
        if like in chain:
            raise refusal(
                like.where, f"'like' goes in a circle: {listed(chain)}.", "Write one of them in full."
            )
        chain.append(like)
        like = files[like].get("like")
    merged = files[chain.pop()]
    for copy in reversed(chain):
        merged = _merged(merged, files[copy], "")
    return merged


def _merged(base: Keys, own: Keys, parent: str) -> Keys:
    """`own` laid over `base`. `parent` says what both are the keys of; it is empty for a whole file."""
    dropped = set() if parent else {"title", "description", "tag"}
    origin = _ORIGINS & own.keys()
    if parent == "input" and origin and origin != _ORIGINS & base.keys():
        if "from" in origin or "from" in base:
            return own  # a chained result brings its own errors
        dropped = _ORIGINS | {"pooled"}
    if not parent and "uncertainty" in own:
        dropped.add("overall")  # it would be used instead of the copy's own components
    own_keys = {key: key for key in own}  # these remember the overriding line
    result = Keys({own_keys.get(key, key): value for key, value in base.items() if key not in dropped})
    for key, value in own.items():
        old = result.get(key)
        if isinstance(old, Keys) and isinstance(value, Text) and parent in ("inputs", "constants"):
            value = under("value", value)
        if isinstance(old, Keys) and isinstance(value, Keys) and (parent in _BY_NAME or key in _BY_NAME):
            value = _merged(old, value, _level(parent, key))
        result[key] = value
    result.where = own.where
    return result


def _level(parent: str, key: str) -> str:
    """What the keys under `key` belong to: an input, another named entry, or the section `key`."""
    if parent == "inputs":
        return "input"
    if parent in _BY_NAME:
        return "entry"
    return key
