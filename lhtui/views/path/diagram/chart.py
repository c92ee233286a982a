"""A quantity along the path."""

from collections.abc import Callable
from time import thread_time

from lhtui.views.text import curves
from lhtui.views.text.lines import Lines

SUPPORTS = "support size along the path"
PATIENCE = 0.15
"""The seconds that a chart's values may take."""


def curve(title: str, value_at: Callable[[int], float], step: int, width: int, height: int) -> Lines:
    """From the start to this step, at as many steps as there is room and time for.

    They are multiples of a power of two, the coarsest first. So the next step asks for the same values again,
    and if `value_at` remembers them, a coarse chart gets finer.
    """
    stride = 1 << (step // max(width, 1)).bit_length()
    values = {each: value_at(each) for each in (0, step)}
    deadline = thread_time() + PATIENCE
    for each in sorted(range(stride, step, stride), key=lambda each: each & -each, reverse=True):
        if thread_time() > deadline:
            break
        values[each] = value_at(each)
    steps = sorted(values)
    return curves.draw(title, "step", [curves.Curve("", steps, [values[at] for at in steps])], width, height)
