"""How much room the kernel takes. This is apart from it, so that asking does not load numba."""

from lhtui.engine.families.specs import Spec

KEPT_CELLS = {"uniform": 150**2, "covariant": 1500**2, "integer": 150**2}
"""Drawn columns are kept up to this size. Beyond it, drawing again is faster than reading memory."""
FIRST_SLOTS = 72


def memory_needed(spec: Spec, support: int) -> int:
    """Bytes for one worker whose supports grow to so many strategies a player."""
    slots = max(support, FIRST_SLOTS)
    kept = min(spec.rows * spec.columns, max(KEPT_CELLS.values()))
    return 8 * (spec.rows + spec.columns + 2 * slots) * (slots + 50) + 16 * kept
