"""Estimates of the memory and time that the kernels take, which can be had without loading numba."""

from lhtui.engine.families.drawn import Normal, Uniform, UniformIntegers

KEPT_CELLS = {Uniform: 150**2, Normal: 1500**2, UniformIntegers: 150**2}
"""The largest drawn game whose columns are kept. Beyond it, drawing again beats reading memory."""
FIRST_SLOTS = 72
"""A workspace starts with room for so many strategies a player, and doubles it when a path needs more."""
WALK_BUDGET = 20_000_000
"""The work in one call of a kernel, in about nanoseconds. Between calls, Python can report or stop."""
BYTES_PER_LABEL = 2500
"""The memory for the bases of one label's path, where Python has to help with a game."""
MEMORY_ADVICE = "Use fewer workers, a lower max-steps, or the method auto"


def memory_needed(shape: tuple[int, int], support: int) -> int:
    """Return the bytes for one worker whose supports grow to so many strategies a player."""
    slots = max(support, FIRST_SLOTS)
    kept = min(shape[0] * shape[1], max(KEPT_CELLS.values()))
    return 8 * (sum(shape) + 2 * slots) * (slots + 56) + 16 * kept


def vertex_work(strategies: int, slacks: int) -> int:
    """Return about how many nanoseconds enumerating one vertex takes."""
    return strategies * (150 + slacks * min(strategies, slacks) // 16)
