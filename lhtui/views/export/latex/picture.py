"""The best-response regions with the path, in LaTeX's own `picture` environment. Lengths are in points."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import atan2, degrees, hypot

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.views.export.latex.typesetting import typeset
from lhtui.views.pictures import TRAIL, Figure, drawable_sides, has_touching_reply, only_touches, regions_of
from lhtui.views.text.lines import shortened
from lhtui.views.text.words import abridged

# LaTeX's lines have only a few slopes, so a level one is rotated about its start.
MACROS = r"""\newcommand{\stroke}[3]{\rotatebox{#1}{\smash{\rlap{\linethickness{#3}\line(1,0){#2}}}}}
"""
_WIDTH, _MARGIN = 236, 30
_SEGMENT = np.array([[28.0, _MARGIN], [208, _MARGIN]])
_TRIANGLE = np.array([[118.0, _MARGIN + 156], *_SEGMENT])
_UP = np.array([0.0, 1])
_THIN, _THICK = "0.4pt", "1.4pt"
_SHORTEST_ARROW = 14
_CLEARANCE = 14
_CROWDED = 9
"""Marks that are closer share one place."""


def pictures(figure: Figure, step: int) -> list[tuple[str, str]]:
    """A title and a picture for each player with two or three strategies. `step` is the figure's."""
    drawable = drawable_sides(figure.game)
    return [
        (figure.titles[side], _picture(figure, side, step)) for side in figure.drawn_sides if drawable[side]
    ]


def legend(figure: Figure, step: int) -> str:
    if figure.prior:
        tags = "Strategy (k) is the other player's best response in its region. The path starts at the prior."
    else:
        tags = (
            "A point has label (k) where strategy k is the other player's best response, "
            "or is the player's own and is not played. The origin is no mixed strategy, and is not shown."
        )
    steps = "A small number is the step that reaches a point. " if _is_one_path(figure, step) else ""
    cut = f" Only the last {TRAIL} steps are drawn." if figure.steps > TRAIL else ""
    if has_touching_reply(figure):
        tags += " A reply [k] is best only on the point or the edge beside its tag."
    return f"{tags} {steps}The ring marks the last point.{cut}"


def _is_one_path(figure: Figure, step: int) -> bool:
    """Then the steps along the path are those of the document."""
    return figure.steps == step


def _picture(figure: Figure, side: int, step: int) -> str:
    corners = _TRIANGLE if len(figure.sides[side].strategies) == 3 else _SEGMENT
    points = [mixed @ corners for mixed in figure.trail(side)]
    marks = [*_regions(figure, side, corners, points), *_strategies(figure, side, corners), *_path(points)]
    if _is_one_path(figure, step):
        marks += _step_numbers(points, step, corners)
    size = f"({_WIDTH},{corners[:, 1].max() + _MARGIN:.0f})"
    return "\n".join([f"\\begin{{picture}}{size}", *dict.fromkeys(marks), "\\end{picture}"])


def _regions(figure: Figure, side: int, corners: Floats, path: list[Floats]) -> Iterator[str]:
    """A reply that is best only on a point or an edge has its tag in square brackets, beside that place."""
    centres, touching = [], []
    for label, region in regions_of(figure.sides[side]).items():
        outline = region @ corners
        yield from (_stroke(here, there, _THIN) for here, there in pairwise([*outline, outline[0]]))
        if corners is _SEGMENT:
            yield from (_stroke(end - 4 * _UP, end + 4 * _UP, _THIN) for end in outline)
        middle = (outline.min(axis=0) + outline.max(axis=0)) / 2
        if only_touches(region):
            touching.append((label, _beside_the_boundary(middle, corners)))
        else:
            centres.append((label, middle + 19 * _UP if corners is _SEGMENT else _clear_of(path, outline)))
    yield from (_words(centre, f"({labels})") for centre, labels in _gathered(centres))
    yield from (_words(place, f"[{labels}]") for place, labels in _gathered(touching))


def _beside_the_boundary(point: Floats, corners: Floats) -> Floats:
    """Under a segment, and else a little towards the triangle's middle, or above that."""
    inwards = corners.mean(axis=0) - point
    if corners is _SEGMENT:
        offset = -10 * _UP
    else:
        offset = _CLEARANCE * (_direction(inwards) if hypot(*inwards) > 1 else _UP)
    return np.asarray(point + offset)


def _clear_of(path: list[Floats], outline: Floats) -> Floats:
    """A region's centre or, if the path passes there, a place towards one of its corners."""
    centre = outline.mean(axis=0)
    if len(path) < 2:
        return np.asarray(centre)
    passed = np.concatenate([np.linspace(here, there, 20) for here, there in pairwise(path)])
    places = np.array([centre, *(0.6 * centre + 0.4 * outline)])
    room = np.linalg.norm(places[:, None] - passed, axis=2).min(axis=1)
    return np.asarray(places[np.minimum(room, _CLEARANCE).argmax()])


def _strategies(figure: Figure, side: int, corners: Floats) -> Iterator[str]:
    """Each name at its corner, and each label on the far side, where its strategy is not played."""
    for at, label in enumerate(figure.sides[side].strategies):
        name = shortened(figure.game.name(label), 12) or f"{figure.coordinate(side, label)} = 1"
        is_top = corners[at][1] > _MARGIN
        yield _words(corners[at] + (20 if is_top else -20) * _UP, name, r"\small\bfseries")
        if not figure.prior:
            far_side = np.delete(corners, at, axis=0).mean(axis=0)
            yield _words(far_side + 19 * _direction(far_side - corners[at]), f"({figure.as_shown(label)})")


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
    """A point stays put while the other player's moves, and has only the number of its arrival."""
    arrivals = [
        (last + 1 - len(points) + at, point)
        for at, point in enumerate(points)
        if at == 0 or not np.allclose(point, points[at - 1])
    ]
    for point, steps in _gathered(arrivals):
        yield _words(point + _beside(point, len(steps), corners), steps, r"\scriptsize")


def _beside(point: Floats, characters: int, corners: Floats) -> Floats:
    """The offset of a point's number: above a segment, below a triangle's base, and otherwise outwards."""
    if corners is _SEGMENT:
        return np.array([0.0, 9])
    if np.isclose(point[1], _MARGIN):
        return np.array([0.0, -9])
    across = 7.0 + 2 * characters
    return np.array([across if point[0] >= _WIDTH / 2 else -across, 0])


def _gathered(numbered: Iterable[tuple[int, Floats]]) -> Iterator[tuple[Floats, str]]:
    """Each place with the list of the numbers that crowd around it."""
    together: defaultdict[tuple[float, ...], list[str]] = defaultdict(list)
    for number, point in numbered:
        near = (place for place in together if hypot(*(point - place)) < _CROWDED)
        together[next(near, tuple(point))].append(str(number))
    return ((np.array(place), ",".join(abridged(numbers, 4))) for place, numbers in together.items())


def _direction(vector: Floats) -> Floats:
    return vector / hypot(*vector)


def _angle(vector: Floats) -> float:
    return degrees(atan2(vector[1], vector[0]))


def _stroke(here: Floats, there: Floats, thickness: str) -> str:
    return _put(
        here, f"\\stroke{{{_angle(there - here):.2f}}}{{{hypot(*(there - here)):.2f}}}{{{thickness}}}"
    )


def _words(centre: Floats, text: str, font: str = r"\small") -> str:
    return _put(centre, f"\\makebox(0,0){{{font} {typeset(text)}}}")


def _put(point: Floats, thing: str) -> str:
    return f"\\put({point[0]:.2f},{point[1]:.2f}){{{thing}}}"
