"""Settings of the interpreter that make a command quicker. A program that imports uncdoc keeps its own."""

import atexit
import dataclasses
import gc
import os
from collections.abc import Callable
from functools import cache
from typing import Any


@cache
def tune_interpreter() -> None:
    """Apply them, once, before the engine is imported."""
    # Laying out a PDF makes millions of objects and little garbage; collecting seldom saves a quarter of its time.
    gc.set_threshold(2_000_000, 30, 100)
    atexit.register(gc.freeze)  # nor is anything worth collecting on the way out
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # saves a scan of every installed package
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its threads start slowly
    # Python 3.11 and 3.12 compile six methods for each dataclass, one by one, which is a fifth of `eval`'s time.
    if compile_method := getattr(dataclasses, "_create_fn", None):
        vars(dataclasses)["_create_fn"] = _on_first_call(compile_method)


def _on_first_call(compile_method: Callable[..., Any]) -> Callable[..., Any]:
    """The same maker of methods, but one that compiles those of uncdoc's classes when they are first called."""

    def deferring(*source: Any, **setting: Any) -> Any:
        module = (setting.get("globals") or {}).get("__name__", "")
        if not module.startswith("uncdoc."):
            return compile_method(*source, **setting)
        compiled = None

        def method(*arguments: Any, **keywords: Any) -> Any:
            nonlocal compiled
            compiled = compiled or compile_method(*source, **setting)
            return compiled(*arguments, **keywords)

        method.__name__ = source[0]
        return method

    return deferring
