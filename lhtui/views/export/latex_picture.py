"""The best-response regions with the path, in LaTeX's own `picture` environment. Lengths are in points."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import atan2, degrees, hypot

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.views.export import latex
from lhtui.views.pictures.data import TRAIL_STEPS, PictureData
from lhtui.views.pictures.shared import (
    drawable_sides,
    has_touching_response,
    only_touches,
    regions_of,
)
from lhtui.views.text.lines import shortened
from lhtui.views.text.words import abridged

# LaTeX's lines have only a few slopes, so a horizontal one is rotated about its start.
MACROS = r"""\newcommand{\stroke}[3]{\rotatebox{#1}{\smash{\rlap{\linethickness{#3}\line(1,0){#2}}}}}
"""
_WIDTH, _MARGIN = 236, 30
_SEGMENT = np.array([[28.0, _MARGIN], [208, _MARGIN]])
_TRIANGLE = np.array([[118.0, _MARGIN + 156], *_SEGMENT])
_UP = np.array([0.0, 1])
_THIN, _THICK = "0.4pt", "1.4pt"
_SHORTEST_ARROW = 14
_CLEARANCE = 14
_MERGE_DISTANCE = 9
"""Numbers that are closer than this are written as one list."""


def block(data: PictureData, step: int) -> str:
    """Draw the path up to `step` for each player with two or three strategies, if any, with a legend."""
    drawable = drawable_sides(data.game)
    sides = [side for side in data.drawn_sides if drawable[side]]
    boxes = [latex.titled(data.titles[side], _picture(data, side, step)) for side in sides]
    return latex.block("Best responses and the path", boxes, _legend(data, step)) if boxes else ""


def _legend(data: PictureData, step: int) -> str:
    if data.prior:
        tags = "Strategy (k) is the other player's best response in its region. The path starts at the prior."
    else:
        tags = (
            "A point has label (k) where strategy k is the other player's best response, "
            "or is the player's own and is not played. The origin is left out, as it plays nothing."
        )
    steps = "A small number is the step that reaches a point. " if data.steps == step else ""
    cut = f" Only the last {TRAIL_STEPS} steps are drawn." if data.steps > TRAIL_STEPS else ""
    if has_touching_response(data):
        tags += " Strategy [k] is a best response only on the point or the edge beside it."
    return f"{tags} {steps}The ring marks the last point.{cut}"


def _picture(data: PictureData, side: int, step: int) -> str:
    corners = _TRIANGLE if len(data.sides[side].strategies) == 3 else _SEGMENT
    points = [mixed @ corners for mixed in data.trail(side)]
    marks = [*_regions(data, side, corners, points), *_strategies(data, side, corners), *_path(points)]
    if data.steps == step:  # Without a restart, the path's steps are the document's.
        marks += _step_numbers(points, step, corners)
    size = f"({_WIDTH},{corners[:, 1].max() + _MARGIN:.0f})"
    return "\n".join([f"\\begin{{picture}}{size}", *dict.fromkeys(marks), "\\end{picture}"])


def _regions(data: PictureData, side: int, corners: Floats, path: list[Floats]) -> Iterator[str]:
    """Draw the regions with their tags. A region that is a mere point or edge has `[k]` beside it."""
    centres, touching = [], []
    for label, region in regions_of(data.sides[side]).items():
        outline = region @ corners
        yield from (_stroke(here, there, _THIN) for here, there in pairwise([*outline, outline[0]]))
        if corners is _SEGMENT:
            yield from (_stroke(end - 4 * _UP, end + 4 * _UP, _THIN) for end in outline)
        middle = (outline.min(axis=0) + outline.max(axis=0)) / 2
        if only_touches(region):
            touching.append((label, _beside_the_boundary(middle, corners)))
        else:
            centres.append((label, middle + 19 * _UP if corners is _SEGMENT else _clear_of(path, outline)))
    yield from (_text(centre, f"({labels})") for centre, labels in _merge_nearby(centres))
    yield from (_text(place, f"[{labels}]") for place, labels in _merge_nearby(touching))


def _beside_the_boundary(point: Floats, corners: Floats) -> Floats:
    """Place a tag under a segment. In a triangle, move it towards the middle, or up if it is there."""
    inwards = corners.mean(axis=0) - point
    if corners is _SEGMENT:
        offset = -10 * _UP
    else:
        offset = _CLEARANCE * (_direction(inwards) if hypot(*inwards) > 1 else _UP)
    return np.asarray(point + offset)


def _clear_of(path: list[Floats], outline: Floats) -> Floats:
    """Place a tag at a region's centre or, if the path passes there, towards one of its corners."""
    centre = outline.mean(axis=0)
    if len(path) < 2:
        return np.asarray(centre)
    passed = np.concatenate([np.linspace(here, there, 20) for here, there in pairwise(path)])
    places = np.array([centre, *(0.6 * centre + 0.4 * outline)])
    room = np.linalg.norm(places[:, None] - passed, axis=2).min(axis=1)
    return np.asarray(places[np.minimum(room, _CLEARANCE).argmax()])


def _strategies(data: PictureData, side: int, corners: Floats) -> Iterator[str]:
    """Write each strategy's name at its corner, and its label on the far side, where it is not played."""
    for at, label in enumerate(data.sides[side].strategies):
        name = shortened(data.game.name(label), 12) or f"{data.coordinate(side, label)} = 1"
        is_top = corners[at][1] > _MARGIN
        yield _text(corners[at] + (20 if is_top else -20) * _UP, name, r"\small\bfseries")
        if not data.prior:
            far_side = np.delete(corners, at, axis=0).mean(axis=0)
            yield _text(far_side + 19 * _direction(far_side - corners[at]), f"({data.shown_label(label)})")


def _path(points: list[Floats]) -> Iterator[str]:
    for here, there in pairwise(points):
        yield _stroke(here, there, _THICK)
        if hypot(*(there - here)) >= _SHORTEST_ARROW:
            tip = (here + there) / 2 + 4 * _direction(there - here)
            for turn in (-25, 25):
                yield _put(tip, f"\\stroke{{{_angle(here - there) + turn:.1f}}}{{6}}{{1pt}}")
    yield from (_put(point, r"\circle*{4}") for point in points)
    yield from (_put(point, r"\circle{9}") for point in points[-1:])


def _step_numbers(points: list[Floats], last: int, corners: Floats) -> Iterator[str]:
    """Number each point by the step that reaches it. It stays put while the other player's point moves."""
    arrivals = [
        (last + 1 - len(points) + at, point)
        for at, point in enumerate(points)
        if at == 0 or not np.allclose(point, points[at - 1])
    ]
    for point, steps in _merge_nearby(arrivals):
        yield _text(point + _number_offset(point, len(steps), corners), steps, r"\scriptsize")


def _number_offset(point: Floats, characters: int, corners: Floats) -> Floats:
    """Return the offset of a point's number: above a segment, below a triangle's base, or else outwards."""
    if corners is _SEGMENT:
        return np.array([0.0, 9])
    if np.isclose(point[1], _MARGIN):
        return np.array([0.0, -9])
    across = 7.0 + 2 * characters
    return np.array([across if point[0] >= _WIDTH / 2 else -across, 0])


def _merge_nearby(numbered: Iterable[tuple[int, Floats]]) -> Iterator[tuple[Floats, str]]:
    """Group numbered points that are close together, and return each group's place and list of numbers."""
    together: defaultdict[tuple[float, ...], list[str]] = defaultdict(list)
    for number, point in numbered:
        near = (place for place in together if hypot(*(point - place)) < _MERGE_DISTANCE)
        together[next(near, tuple(point))].append(str(number))
    return ((np.array(place), ",".join(abridged(numbers, 4))) for place, numbers in together.items())


def _direction(vector: Floats) -> Floats:
    return vector / hypot(*vector)


def _angle(vector: Floats) -> float:
    return degrees(atan2(vector[1], vector[0]))


def _stroke(here: Floats, there: Floats, thickness: str) -> str:
    edge = there - here
    return _put(here, f"\\stroke{{{_angle(edge):.2f}}}{{{hypot(*edge):.2f}}}{{{thickness}}}")


def _text(centre: Floats, text: str, font: str = r"\small") -> str:
    return _put(centre, f"\\makebox(0,0){{{font} {latex.typeset(text)}}}")


def _put(point: Floats, command: str) -> str:
    return f"\\put({point[0]:.2f},{point[1]:.2f}){{{command}}}"
