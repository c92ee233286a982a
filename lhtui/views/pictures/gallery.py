"""Which pictures a game has, how many of them fit, and their legend."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from lhtui.views.equilibria import marks
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.pictures import envelope, polytope, simplex
from lhtui.views.pictures.shared import TRAIL, Figure, drawable_sides, has_touching_reply
from lhtui.views.text.lines import Drawing, Lines, beside, fitted, notes, padded

# What each picture needs before another kind may join it.
LEAST_WIDTH, LEAST_HEIGHT = 36, 12
_NOTE_MARGIN = 2


class PictureKind(NamedTuple):
    name: str
    sizes: tuple[int, ...]
    """The numbers of strategies that it can show."""
    draw: Callable[[Figure, marks.Marks, int, int, int], Lines]


REGIONS = PictureKind("regions", marks.DRAWN_SIZES, simplex.draw)
ENVELOPE = PictureKind("envelope", (2,), envelope.draw)
POLYTOPES = PictureKind("polytopes", marks.DRAWN_SIZES, polytope.draw)

Picture = Callable[[int, int], Lines]
"""Draws at a width and a height."""


def kinds_of(figure: Figure) -> list[PictureKind]:
    """A path from a prior does not run along the edges of P and Q."""
    kinds = (REGIONS, ENVELOPE) if figure.prior else (REGIONS, ENVELOPE, POLYTOPES)
    return [kind for kind in kinds if _sides(figure, kind)]


def _sides(figure: Figure, kind: PictureKind) -> list[int]:
    drawable = drawable_sides(figure.game)
    return [side for side in figure.drawn_sides if drawable[side] and figure.game.shape[side] in kind.sizes]


def draw(
    figure: Figure, equilibrium_list: EquilibriumList, width: int, height: int, first: int = 0
) -> Drawing:
    """The kind that `first` counts to, and as many of the next as fit."""
    if figure.one_polytope:
        equilibrium_list = equilibrium_list.with_symmetric_marks()
    kinds = kinds_of(figure)
    if not kinds:
        return Drawing(figure.chart(width, height), "regions need a player with 2 or 3 strategies")
    shown = kinds[first % len(kinds) :] + kinds[: first % len(kinds)]
    next_kind = shown[1 % len(shown)]
    while not (whole := _arranged(_pictures(figure, equilibrium_list, shown), width, height)):
        shown.pop()
    key = "" if len(shown) == len(kinds) else f"V: {next_kind.name if len(shown) == 1 else 'more'}"
    legend = [key, *_legend(figure, equilibrium_list, shown)]
    while legend and len(notes(*legend)) > width - _NOTE_MARGIN:
        legend.pop()
    return Drawing(whole(width, height), notes(*legend))


def _pictures(
    figure: Figure, equilibrium_list: EquilibriumList, kinds: Sequence[PictureKind]
) -> list[list[Picture]]:
    """Those of each kind. A lone kind has one for each player, if need be the regions or the chart."""

    def picture(kind: PictureKind, side: int) -> Picture:
        able = [each for each in (kind, REGIONS) if side in _sides(figure, each)]
        return partial(able[0].draw, figure, equilibrium_list.marks[side], side) if able else figure.chart

    if len(kinds) == 1:
        return [[picture(kinds[0], side) for side in figure.drawn_sides]]
    return [
        [picture(kind, side) for side in (figure.drawn_sides if kind is REGIONS else _sides(figure, kind))]
        for kind in kinds
    ]


def _arranged(groups: list[list[Picture]], width: int, height: int) -> Picture | None:
    """A row for each group, or a column for each, or all in one row. One group always fits."""
    across, down = width // LEAST_WIDTH, height // LEAST_HEIGHT
    longest, every = max(map(len, groups)), [picture for group in groups for picture in group]
    if len(groups) == 1 or (len(groups) <= down and longest <= max(across, 2)):
        return partial(_column, [partial(_row, group) for group in groups])
    if len(groups) <= across and longest <= down:
        return partial(_row, [partial(_column, group) for group in groups])
    return partial(_row, every) if len(every) <= across else None


def _row(pictures: Sequence[Picture], width: int, height: int) -> Lines:
    each = width // len(pictures)
    lines = pictures[0](each - 1, height)
    for at, picture in enumerate(pictures[1:], 1):
        lines = beside(lines, picture(each - 1, height), at * each + 1)
    return [fitted(row, width) for row in lines]


def _column(pictures: Sequence[Picture], width: int, height: int) -> Lines:
    """With an empty line between them."""
    each = (height + 1) // len(pictures)
    return [row for picture in pictures for row in padded(picture(width, each - 1), each)][:height]


def _legend(figure: Figure, equilibrium_list: EquilibriumList, shown: Sequence[PictureKind]) -> list[str]:
    """What is most needed comes first."""
    prior, tags = ("○ prior", "(k) k is best there") if figure.prior else ("", "(k) has label k")
    has_solid = POLYTOPES in shown and any(figure.game.shape[side] == 3 for side in _sides(figure, POLYTOPES))
    return [
        "◉ now",
        "● before",
        prior,
        *_legend_of_equilibria(equilibrium_list),
        "[k] only touches" if has_touching_reply(figure) else "",
        "dotted, outer (k): behind" if has_solid else "",
        tags,
        f"last {TRAIL} steps" if figure.steps > TRAIL else "",
    ]


def _legend_of_equilibria(equilibrium_list: EquilibriumList) -> list[str]:
    if not equilibrium_list.result.nodes:
        return []
    if equilibrium_list.grouping is None:
        return [f"{marks.POINT} equilibria so far"]
    has_continuum = any(side.continua for side in equilibrium_list.marks)
    return [f"{marks.POINT} equilibrium", f"{marks.CONTINUUM} continuum" if has_continuum else ""]
