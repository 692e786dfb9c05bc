"""Strict JSON, with null for what is infinite or undefined."""

import json
import math
from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]


def strict(value: Any) -> Any:
    """Plain lists, mappings and finite numbers, from tuples and numpy values too."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): strict(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [strict(entry) for entry in value]
    return value


def json_bytes(value: Json) -> bytes:
    """The bytes of a JSON file, the same on every machine."""
    return (json.dumps(value, ensure_ascii=False, indent=1, allow_nan=False) + "\n").encode()
