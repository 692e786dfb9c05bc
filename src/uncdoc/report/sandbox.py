"""Jinja for templates that may come from a stranger: they see the views, and nothing behind them."""

import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import is_dataclass
from functools import lru_cache
from types import FrameType
from typing import Any

from jinja2 import BaseLoader, Environment, StrictUndefined, TemplateNotFound, TemplateSyntaxError, nodes
from jinja2.exceptions import SecurityError, UndefinedError
from jinja2.runtime import BlockReference, Context, LoopContext, Macro, TemplateReference
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.utils import Namespace

from uncdoc import limits
from uncdoc.errors import ProjectError, Where, refusal
from uncdoc.report import memory
from uncdoc.resources import shipped_templates

_SHIPPED = "uncdoc/"
# The types, besides views, whose attributes a template may read.
_OPEN = (str, int, float, list, tuple, dict, LoopContext, Macro, Namespace, BlockReference, TemplateReference)
# Methods and filters whose result can be far larger than what they are given.
_GROWING = {
    "center",
    "ljust",
    "rjust",
    "zfill",
    "expandtabs",
    "indent",
    "format",
    "format_map",
    "batch",
    "slice",
    "to_bytes",
}


class OutdatedPart(ProjectError):
    """A project's copy of a shipped part uses a name that the views do not have."""


class _Loader(BaseLoader):
    """A project's template replaces the shipped one of its name, which stays at hand as `uncdoc/<name>`."""

    def __init__(self, overrides: Mapping[str, str]) -> None:
        self.overrides = overrides

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        """A template's text and file name. A project's that has only blocks extends the shipped one."""
        if template in self.overrides:
            source = self.overrides[template]
            own_name = rf"""(extends\s+["']){re.escape(template)}(["'])"""
            source = re.sub(own_name, lambda match: match[1] + _SHIPPED + template + match[2], source)
            only_blocks = re.match(r"(?s)\s*(\{#.*?#\}\s*)*\{%-?\s*block\b", source)
            if only_blocks and template in shipped_templates():
                source = f'{{% extends "{_SHIPPED}{template}" %}}{source}'
            return source, f"templates/{template}", lambda: True
        name = template.removeprefix(_SHIPPED)
        if name not in shipped_templates() or name.startswith("fonts/"):
            raise TemplateNotFound(template)
        return shipped_templates()[name].decode(), _SHIPPED + name, lambda: True


class _Sandbox(ImmutableSandboxedEnvironment):
    """An environment that opens only views and plain values, and refuses operations that grow without bound."""

    intercepted_binops = frozenset({"*", "**", "%"})

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Whether a template may read this attribute."""
        module = type(obj).__module__
        is_view = is_dataclass(obj) and module.startswith(("uncdoc.report.", "uncdoc.validation."))
        is_open = is_view or isinstance(obj, _OPEN) or module == "jinja2.environment"
        can_grow = isinstance(obj, str | int) and attr in _GROWING
        return is_open and not can_grow and super().is_safe_attribute(obj, attr, value)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """The result of *, ** or %, which could otherwise repeat or pad a text without bound."""
        numbers = isinstance(left, int | float) and isinstance(right, int | float)
        if not numbers or max(abs(left), abs(right)) > 1e18 or (operator == "**" and abs(right) > 64):
            raise SecurityError(f"'{operator}' is for numbers of ordinary size")
        return super().call_binop(context, operator, left, right)


class _Namespace(Namespace):
    """A namespace that prints as one word. Jinja's own prints all that it holds, which can double at each level."""

    def __repr__(self) -> str:
        return "<Namespace>"


class _CountingSandbox(_Sandbox):
    """The same for a project's own templates, with their memory counted."""

    def count_memory(self) -> None:
        """Puts the counting into the namespaces and the filters."""
        self.globals["namespace"] = _Namespace
        self.filters = {name: memory.limited_filter(name, one) for name, one in self.filters.items()}
        self.filters[memory.COUNTED] = memory.count_filter

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        counting: nodes.Template = memory.Counting().visit(super()._parse(source, name, filename))
        return counting

    def call(self, context: Context, function: Any, /, *arguments: Any, **options: Any) -> Any:
        """The result of a call. A method of a text is first checked for room."""
        subject = getattr(function, "__self__", None)
        if isinstance(subject, str):
            arguments = tuple(map(memory.listed_if_lazy, arguments))
            if function.__name__ == "join":
                memory.require_room("join", [*arguments, subject])
            else:
                memory.require_room(function.__name__, [subject, *arguments, *options.values()])
        return super().call(context, function, *arguments, **options)


@lru_cache(maxsize=4)
def _environment(overrides: tuple[tuple[str, str], ...]) -> Environment:
    kind = _CountingSandbox if overrides else _Sandbox
    environment = kind(
        loader=_Loader(dict(overrides)),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # folding constants costs more than it saves on a page that is rendered once
    )
    # These would make the page differ from one build to the next, or grow without bound.
    del environment.globals["lipsum"]
    for name in {"random", "pprint", *_GROWING} & environment.filters.keys():
        del environment.filters[name]
    if isinstance(environment, _CountingSandbox):
        environment.count_memory()
    return environment


def render_template(name: str, context: Mapping[str, Any], overrides: Mapping[str, str]) -> str:
    """A template's text. A fault in one of the project's `overrides` is refused with its file and line."""
    try:
        with _step_limit(bool(overrides)), memory.memory_limit():
            template = _environment(tuple(overrides.items())).get_template(name)
            pieces = []
            size = 0
            for piece in template.generate(context):
                pieces.append(piece)
                size += len(piece)
                if size > limits.PAGE_CHARACTERS:
                    raise SecurityError("the page is past the limit on its size")
            return "".join(pieces)
    except Exception as error:
        if not overrides:
            raise
        cause = f"there is no template {error}" if isinstance(error, TemplateNotFound) else error
        where = _place(error)
        refused = refusal(
            where or Where(f"templates/{next(iter(overrides))}"),
            f"The template cannot be used: {str(cause).rstrip('.') or type(error).__name__}.",
            "docs/templates.md lists the blocks and what they may use.",
        )
        if isinstance(error, UndefinedError) and where and _is_shipped_part(where.file):
            raise OutdatedPart(refused.problems) from None
        raise refused from None


def _is_shipped_part(file: str) -> bool:
    name = file.removeprefix("templates/")
    return name.startswith("parts/") and name in shipped_templates()


def _place(error: Exception) -> Where | None:
    """The line of a project's template at which the error arose, if there is one."""
    if isinstance(error, TemplateSyntaxError) and error.filename:
        return Where(error.filename, error.lineno)
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename.startswith("templates/"):
            return Where(frame.filename, frame.lineno or 1)
    return None


@contextmanager
def _step_limit(active: bool) -> Iterator[None]:
    """Ends a project's template that never would. Steps, not seconds, so that every machine agrees."""
    steps = 0

    def count(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal steps
        if not frame.f_code.co_filename.startswith("templates/"):
            return None
        steps += 1
        if steps > limits.TEMPLATE_STEPS:
            raise SecurityError(f"it takes more than the limit of {limits.TEMPLATE_STEPS} steps")
        return count

    previous = sys.gettrace()
    if active:
        sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(previous)
