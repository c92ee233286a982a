"""What the exact and the compiled reverse search over a polytope's vertices have in common.

They walk the same tree with the same objective, so either can continue where the other stops.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.masks import Mask


class Exploration(NamedTuple):
    """The result of exploring some subtrees, possibly only in part."""

    bases: int
    candidates: list[Mask]
    """The bases whose vertices may be part of an equilibrium."""
    degenerate: list[Mask]
    """At least one degenerate basis, if any was met."""
    unexplored: list[Mask]
    close_calls: Sequence[Mask] = ()
    """Unexplored bases that the kernel cannot decide in floats."""


def generic_objective(strategies: int) -> Floats:
    """Numbers in [1, 2) with no simple relation among them, so that reduced costs do not tie."""
    objective: Floats = draws.uniform(np.arange(1, strategies + 1, dtype=np.uint64) * draws.GOLDEN)
    return objective
