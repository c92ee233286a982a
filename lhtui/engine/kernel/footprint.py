"""How much room and time the kernels take. This is apart from them, so that asking does not load numba."""

from lhtui.common import system
from lhtui.engine.families.drawn import Normal, Uniform, UniformIntegers

KEPT_CELLS = {Uniform: 150**2, Normal: 1500**2, UniformIntegers: 150**2}
"""Drawn columns are kept up to this size. Beyond it, drawing again is faster than reading memory."""
FIRST_SLOTS = 72
"""A workspace starts with room for so many strategies a player, and doubles it when a path needs more."""
WALK_BUDGET = 20_000_000
"""The work in one call of a kernel, in about nanoseconds, so that whoever walks can report or stop."""
BYTES_PER_LABEL = 2500
"""Where Python has to help with a game, it keeps the bases at which each label's path stands."""
MEMORY_ADVICE = "Use fewer workers, a lower max-steps, or the method doubling"


def memory_needed(shape: tuple[int, int], support: int) -> int:
    """Bytes for one worker whose supports grow to so many strategies a player."""
    slots = max(support, FIRST_SLOTS)
    kept = min(shape[0] * shape[1], max(KEPT_CELLS.values()))
    return 8 * (sum(shape) + 2 * slots) * (slots + 56) + 16 * kept


def claim_memory(workspace: object, shape: tuple[int, int], support: int) -> None:
    """Refuse a support that would not fit beside the other workspaces."""
    what = "a path in a {:,}×{:,} game has grown too large".format(*shape)
    system.claim_memory(workspace, memory_needed(shape, support), what, MEMORY_ADVICE)


def vertex_work(strategies: int, slacks: int) -> int:
    """About the nanoseconds that enumerating one vertex takes."""
    return strategies * (150 + slacks * min(strategies, slacks) // 16)
