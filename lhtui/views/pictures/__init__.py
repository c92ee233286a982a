"""Pictures of a path: `simplex`, `envelope` and `polytope` each draw one kind, and `gallery` arranges them.

A player with too many strategies for those gets a `chart`.
"""

from lhtui.views.pictures.gallery import draw, kinds_of
from lhtui.views.pictures.shared import (
    SUPPORTS,
    TRAIL,
    Figure,
    curve,
    drawable_sides,
    has_touching_reply,
    only_touches,
    regions_of,
)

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
