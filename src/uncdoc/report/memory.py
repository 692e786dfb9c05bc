"""A cap on the memory that a project's templates take. It counts bytes, so that every machine agrees."""

import sys
from collections.abc import Callable, Iterator, Mapping, MappingView, Sequence, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, is_dataclass
from functools import wraps
from typing import Any

from jinja2 import Environment, nodes, pass_context
from jinja2.exceptions import SecurityError
from jinja2.nodes import EvalContext
from jinja2.runtime import Context, LoopContext
from jinja2.visitor import NodeTransformer

from uncdoc import limits

COUNTED = "counted by uncdoc"  # a filter that no template can name
_GROWTH = 16  # about the most that escaping a text multiplies its size by
_SPLITTING = 100  # and the same for making a list of its characters
_ITERATING = {
    "list",
    "map",
    "select",
    "reject",
    "selectattr",
    "rejectattr",
    "sort",
    "unique",
    "reverse",
    "items",
}
# These put one argument into the other at many places.
_MULTIPLYING = {"replace", "join", "wordwrap", "urlize", "translate", "tojson"}
_NOT_COPYING = {"safe", "default", "d", "length", "count", "first", "last"}
_MAKING = (nodes.Add, nodes.Call, nodes.Concat, nodes.Dict, nodes.Getitem, nodes.List, nodes.Tuple)


@dataclass
class _Allowance:
    """What one page may still take."""

    left: int
    sizes: dict[int, tuple[object, int]] = field(default_factory=dict)  # of views, which never change

    def require(self, size: int) -> None:
        """Refuses to go on unless so many bytes are left."""
        if size > self.left:
            raise SecurityError(
                f"its texts and lists take more than the limit of {limits.PAGE_CHARACTERS // 10**6} MB"
            )

    def printed_size(self, value: Any) -> int:
        """About how long the value is as text. A list that holds one text twice is small until it is printed."""
        if is_dataclass(value):
            if id(value) not in self.sizes:
                self.sizes[id(value)] = value, self.printed_size(list(vars(value).values()))
            return self.sizes[id(value)][1]
        if isinstance(value, str | bytes | range):
            return len(value) + 4
        if isinstance(value, Mapping):
            value = [*value.keys(), *value.values()]
        size = 8
        if isinstance(value, list | tuple | MappingView):
            for entry in value:  # type: ignore[union-attr]
                size += self.printed_size(entry)
                self.require(size)
        return size


_allowance: ContextVar[_Allowance] = ContextVar("allowance")


@contextmanager
def memory_limit() -> Iterator[None]:
    """Gives one page its allowance."""
    token = _allowance.set(_Allowance(limits.PAGE_CHARACTERS))
    try:
        yield
    finally:
        _allowance.reset(token)


def counted(value: Any) -> Any:
    """The value, once its size has been taken from the allowance."""
    allowance = _allowance.get()
    size = sys.getsizeof(value)
    if isinstance(value, list | tuple | dict):
        allowance.require(allowance.printed_size(value))
        size += 64 * len(value)  # its entries may be new too
    allowance.require(size)
    allowance.left -= size
    return value


def counted_as_printed(value: Any) -> Any:
    """The same for a value that is about to become text, with its markup escaped."""
    allowance = _allowance.get()
    size = allowance.printed_size(value)
    if isinstance(value, str):
        size = sys.getsizeof(value)
        if not hasattr(value, "__html__"):
            size += 4 * sum(map(value.count, "&<>'\""))
    else:
        allowance.require(_GROWTH * size)
    allowance.require(2 * size)
    allowance.left -= size
    return value


def require_room(name: str, arguments: Sequence[Any]) -> None:
    """Refuse a filter or a method before it makes something too large. Its subject is the first argument."""
    if name in _NOT_COPYING:
        return
    allowance = _allowance.get()
    sizes = [allowance.printed_size(argument) for argument in arguments]
    growth = 1 if name in _ITERATING else _GROWTH
    takes_apart = name in _ITERATING or "split" in name or name == "join"
    if takes_apart and arguments and isinstance(arguments[0], str):
        growth = _SPLITTING
    allowance.require(growth * sum(sizes))
    if name not in _MULTIPLYING or len(arguments) < 2:
        return
    subject, other = arguments[:2]
    places = len(subject) if isinstance(subject, Sized) else sizes[0]
    inserted = max(sizes[1:])
    if name == "tojson":
        indent = other if isinstance(other, int) else inserted
        places = sizes[0]
        inserted = 100 * indent
    elif name == "replace" and isinstance(subject, str) and isinstance(other, str) and other.isalnum():
        places = subject.count(other) + sum(map(subject.count, "&<>'\""))
    elif name != "join":
        places = sizes[0]
    allowance.require(4 * places * inserted)


def listed_if_lazy(value: Any) -> Any:
    """An iterator as a counted list, since what a filter such as `map` gives has no size until then."""
    if isinstance(value, Iterator) and not isinstance(value, LoopContext):
        return counted(list(value))
    return value


def limited_filter(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """The filter, with a check for room before it runs and its result counted."""

    @wraps(function)
    def limited(*given: Any, **options: Any) -> Any:
        arguments = [listed_if_lazy(argument) for argument in given]
        own = [one for one in arguments if not isinstance(one, Context | EvalContext | Environment)]
        require_room(name, [*own, *options.values()])
        if name == "round":
            precisions = [*own[1:2], options.get("precision", 0)]  # by position, or by name
            if any(abs(digits) > 400 for digits in precisions):
                raise SecurityError("'round' is for an ordinary number of digits")
        result = function(*arguments, **options)
        return result if name in _NOT_COPYING else counted(result)

    return limited


class Counting(NodeTransformer):
    """Rewrites a template so that each value that it makes or prints is counted."""

    def visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> Any:
        """The node, with the counting filter around whatever it makes or prints."""
        self.generic_visit(node)
        if isinstance(node, nodes.CallBlock):
            node.call = node.call.node  # type: ignore[assignment]  # Jinja needs the bare call here
        elif isinstance(node, nodes.Output | nodes.Concat):
            node.nodes = [_through_filter(part, as_printed=True) for part in node.nodes]
        if isinstance(node, _MAKING) and getattr(node, "ctx", "load") == "load":
            return _through_filter(node, as_printed=False)
        return node


@pass_context  # or Jinja would count a constant once, when it compiles
def count_filter(context: Context, value: Any, as_printed: bool) -> Any:
    """The filter that `Counting` puts in. It gives the value back as it is."""
    return counted_as_printed(value) if as_printed else counted(value)


def _through_filter(node: nodes.Expr, as_printed: bool) -> nodes.Expr:
    call = nodes.Filter(node, COUNTED, [nodes.Const(as_printed)], [], None, None)
    call.set_lineno(node.lineno)
    call.set_environment(node.environment)  # type: ignore[arg-type]
    return call
