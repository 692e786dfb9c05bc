"""A dataclass whose methods are compiled on their first call behaves as any other."""

import dataclasses
import pickle

import pytest

from uncdoc.cli.start_up import tune_interpreter


def test_a_deferred_dataclass(monkeypatch):
    tune_interpreter()

    @dataclasses.dataclass(frozen=True, order=True)
    class Span:
        __module__ = "uncdoc.cli.start_up"
        __qualname__ = "Span"
        low: float
        high: float = 2.0
        notes: tuple = dataclasses.field(default_factory=tuple, kw_only=True)

    monkeypatch.setattr("uncdoc.cli.start_up.Span", Span, raising=False)
    span = Span(1.0)
    assert repr(span) == "Span(low=1.0, high=2.0, notes=())"
    assert span == Span(low=1.0, high=2.0) and span < dataclasses.replace(span, high=3.0)
    assert {span: 1}[pickle.loads(pickle.dumps(span))] == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        span.low = 0
    with pytest.raises(TypeError, match="low"):
        Span()
