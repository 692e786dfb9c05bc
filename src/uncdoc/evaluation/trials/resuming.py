"""Where one budget's trials ended, so that a budget which draws on it need not run the chain again.

A chain draws its sources from the top down. So a longer chain starts with the very draws of a shorter one, and
resuming changes no result.
"""

import threading
from collections.abc import Mapping
from typing import Any, NamedTuple

from uncdoc.evaluation.trials.stage import Sample
from uncdoc.expression.tree import Array
from uncdoc.gum.monte_carlo import Block
from uncdoc.gum.sources import Source

_MOST_NUMBERS = 16_000_000  # in all checkpoints together: 128 MB
_PLENTY_OF_ROOM = 12_000_000  # with that much left, a block keeps its last checkpoint but one too


class Checkpoint(NamedTuple):
    """A block of trials after some stages, with what later budgets may need of them."""

    budget: str  # of the last stage
    stages: int  # how many have been run
    generator: Mapping[str, Any]  # its state
    drawn: Mapping[Source, Array]
    samples: Mapping[str, Sample]


class Checkpoints:
    """The latest checkpoints of each block, as far as there is room. Threads share it."""

    def __init__(self) -> None:
        self._kept: dict[Block, list[Checkpoint]] = {}
        self._numbers = 0
        self._lock = threading.Lock()

    def of(self, block: Block) -> list[Checkpoint]:
        """The checkpoints of a block, the latest first."""
        return self._kept.get(block, [])

    def keep(self, block: Block, checkpoint: Checkpoint) -> None:
        """Keep a checkpoint in place of the block's earlier ones, if there is room."""
        with self._lock:
            before = self.of(block)
            room = _MOST_NUMBERS - self._numbers + _numbers(block, before)
            after = [checkpoint]
            if room > _PLENTY_OF_ROOM:
                after += before[:1]  # for a budget that several others draw on
            if _numbers(block, after) > room:
                return
            self._numbers += _numbers(block, after) - _numbers(block, before)
            self._kept[block] = after


def _numbers(block: Block, checkpoints: list[Checkpoint]) -> int:
    """How many numbers the checkpoints hold."""
    arrays = sum(len(one.drawn) + 2 * len(one.samples) for one in checkpoints)
    return arrays * block.trials
