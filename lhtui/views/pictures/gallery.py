"""Choosing the pictures that suit a game and fit a pane, and arranging them with their legend and caption."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from lhtui.views.equilibria import marks
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.pictures import envelope, polytope, regions
from lhtui.views.pictures.data import TRAIL_STEPS, PictureData
from lhtui.views.pictures.shared import CURRENT, EARLIER, PRIOR, drawable_sides, has_touching_response
from lhtui.views.text.lines import Drawing, Lines, beside, fitted, notes, padded, sentences_that_fit

# The room that each picture must keep if another kind is to join it.
_MIN_WIDTH, _MIN_HEIGHT = 36, 12
_LINES_PER_CAPTION_LINE = 7
"""A caption takes at most one of this many lines, and none in a low pane."""


class PictureKind(NamedTuple):
    name: str
    sizes: tuple[int, ...]
    """The numbers of strategies that it can show."""
    draw: Callable[[PictureData, marks.Marks, int, int, int], Lines]


REGIONS = PictureKind("regions", marks.DRAWN_SIZES, regions.draw)
ENVELOPE = PictureKind("envelope", (2,), envelope.draw)
POLYTOPES = PictureKind("polytopes", marks.DRAWN_SIZES, polytope.draw)

Picture = Callable[[int, int], Lines]
"""A function that draws at a width and a height."""


def kinds_of(data: PictureData) -> list[PictureKind]:
    """List the kinds of picture that suit a path. One from a prior does not follow the edges of P and Q."""
    kinds = (REGIONS, ENVELOPE) if data.prior else (REGIONS, ENVELOPE, POLYTOPES)
    return [kind for kind in kinds if _sides(data, kind)]


def _sides(data: PictureData, kind: PictureKind) -> list[int]:
    drawable = drawable_sides(data.game)
    return [side for side in data.drawn_sides if drawable[side] and data.game.shape[side] in kind.sizes]


def draw(data: PictureData, equilibria: EquilibriumList, width: int, height: int, first: int = 0) -> Drawing:
    """Draw the kind of picture with index `first`, and as many of the following kinds as fit."""
    if data.one_polytope:
        equilibria = equilibria.with_symmetric_marks()
    kinds = kinds_of(data)
    if not kinds:
        return Drawing(data.chart(width, height))
    shown = kinds[first % len(kinds) :] + kinds[: first % len(kinds)]
    next_kind = shown[1 % len(shown)]
    while not (arranged := _arranged(_pictures(data, equilibria, shown), width, height)):
        shown.pop()
    most = height // _LINES_PER_CAPTION_LINE if height >= _MIN_HEIGHT else 0
    caption = sentences_that_fit(_caption(data, shown), width, most)
    lines = padded(arranged(width, height - len(caption)), height - len(caption))
    legend = _legend(lines, equilibria)
    if not caption:
        legend.append("(k) marks where k is best" if data.prior else "(k) marks label k")
    if data.steps > TRAIL_STEPS:
        legend.append(f"only the last {TRAIL_STEPS} steps are drawn")
    if len(shown) < len(kinds):
        legend.append(f"V shows the {next_kind.name}" if len(shown) == 1 else "V shows other pictures")
    return Drawing(lines + caption, notes(*legend))


def _pictures(
    data: PictureData, equilibria: EquilibriumList, kinds: Sequence[PictureKind]
) -> list[list[Picture]]:
    """Return the pictures of each kind.

    A kind that is shown alone has a picture for each player, with the regions or the chart as a stand-in.
    """

    def picture(kind: PictureKind, side: int) -> Picture:
        possible = [each for each in (kind, REGIONS) if side in _sides(data, each)]
        return partial(possible[0].draw, data, equilibria.marks[side], side) if possible else data.chart

    if len(kinds) == 1:
        return [[picture(kinds[0], side) for side in data.drawn_sides]]
    return [
        [picture(kind, side) for side in (data.drawn_sides if kind is REGIONS else _sides(data, kind))]
        for kind in kinds
    ]


def _arranged(groups: list[list[Picture]], width: int, height: int) -> Picture | None:
    """Arrange the groups in a row each, a column each, or all in one row, or return None if none fits.

    A single group always fits.
    """
    across, down = width // _MIN_WIDTH, height // _MIN_HEIGHT
    longest, pictures = max(map(len, groups)), [picture for group in groups for picture in group]
    if len(groups) == 1 or (len(groups) <= down and longest <= max(across, 2)):
        return partial(_column, [partial(_row, group) for group in groups])
    if len(groups) <= across and longest <= down:
        return partial(_row, [partial(_column, group) for group in groups])
    return partial(_row, pictures) if len(pictures) <= across else None


def _row(pictures: Sequence[Picture], width: int, height: int) -> Lines:
    each = width // len(pictures)
    lines = pictures[0](each - 1, height)
    for at, picture in enumerate(pictures[1:], 1):
        lines = beside(lines, picture(each - 1, height), at * each + 1)
    return [fitted(row, width) for row in lines]


def _column(pictures: Sequence[Picture], width: int, height: int) -> Lines:
    """Stack pictures, with an empty line between them."""
    each = (height + 1) // len(pictures)
    return [row for picture in pictures for row in padded(picture(width, each - 1), each)][:height]


def _legend(lines: Lines, equilibria: EquilibriumList) -> list[str]:
    """Explain the symbols that are drawn in these lines, the most important first."""
    meanings = {
        CURRENT: "current point",
        PRIOR: "prior",
        EARLIER: "earlier point",
        marks.POINT: "equilibria found so far" if equilibria.grouping is None else "equilibrium",
        marks.CONTINUUM: "continuum of equilibria",
    }
    drawn = "".join(row.plain for row in lines)
    return [f"{symbol} {meaning}" for symbol, meaning in meanings.items() if symbol in drawn]


def _caption(data: PictureData, shown: Sequence[PictureKind]) -> list[str]:
    """List the sentences that explain the tags and lines of these kinds, the most important first."""
    labels = "(k) marks label k, where k is unplayed or a best response."
    sentences = ["(k) marks where strategy k is a best response." if data.prior else labels]
    if has_touching_response(data):
        sentences.append("[k] is a best response only on the point or the edge beside it.")
    if POLYTOPES in shown and any(data.game.shape[side] == 3 for side in _sides(data, POLYTOPES)):
        sentences.append("Dotted edges are hidden. Labels outside a solid mark hidden faces.")
    if ENVELOPE in shown:
        sentences.append("Each line is one strategy's payoff, and the highest is solid.")
    return sentences
