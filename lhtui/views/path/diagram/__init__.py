"""Pictures of a path: `simplex`, `envelope` and `polytope` each draw one kind, and `gallery` arranges them.

A player with too many strategies for those gets a `chart`.
"""

from lhtui.views.path.diagram.chart import SUPPORTS, curve
from lhtui.views.path.diagram.figure import (
    TRAIL,
    Figure,
    drawable_sides,
    has_touching_reply,
    only_touches,
    regions_of,
)
from lhtui.views.path.diagram.gallery import draw, kinds_of

__all__ = [
    "SUPPORTS",
    "TRAIL",
    "Figure",
    "curve",
    "draw",
    "drawable_sides",
    "has_touching_reply",
    "kinds_of",
    "only_touches",
    "regions_of",
]
