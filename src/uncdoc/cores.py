"""How much of the computer there is to work with."""

import os


def usable_cores() -> int:
    """The cores that this process may run on, which can be fewer than the computer has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
