"""What a method supplies so that its path can be drawn."""

from collections.abc import Callable, Mapping, Sequence
from time import thread_time
from typing import NamedTuple

from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.methods.symmetric import label_of
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.views.text import plot, styles
from lhtui.views.text.lines import Lines, shortened
from lhtui.views.text.strategies import STRATEGY_LETTERS

TRAIL_STEPS = 100
"""The number of past steps that a picture shows."""
SUPPORT_CHART_TITLE = "support size along the path"
CHART_SECONDS = 0.15
"""The time that a chart may spend on computing its values."""


class PictureData(NamedTuple):
    """A path up to the present step, as the pictures need it. The functions take a side, P or Q."""

    game: Game
    sides: tuple[Polytope, Polytope]
    titles: Sequence[str]
    trail: Callable[[int], list[Floats]]
    """Returns a side's mixed strategies at the last TRAIL_STEPS steps, ending with the present one."""
    steps: int
    """The number of steps along the present path."""
    roles: Mapping[int, Style]
    """The styles of the labels that take part in the coming pivot."""
    chart: Callable[[int, int], Lines]
    """Draws, at a width and height, the chart that stands in for a player with too many strategies."""
    prior: Callable[[int], Floats] | None = None
    """Returns a side's prior, if the path starts from one. Unplayed strategies then get no labels."""
    from_origin: Callable[[int], bool] = lambda _side: True
    """Tells whether a side's trail starts at the origin, if it is not cut off at TRAIL_STEPS."""
    one_polytope: bool = False
    """Whether only Q is drawn, as for `symmetric`. Then y is called z, and a column has its row's label."""

    @property
    def drawn_sides(self) -> tuple[int, ...]:
        return (Q,) if self.one_polytope else (P, Q)

    def letter(self, side: int) -> str:
        return "z" if self.one_polytope else STRATEGY_LETTERS[side]

    def shown_label(self, label: int) -> int:
        return label_of(label, self.game.shape[0]) if self.one_polytope else label

    def coordinate(self, side: int, label: int) -> str:
        return f"{self.letter(side)}{self.shown_label(label)}"

    def corner_name(self, side: int, label: int) -> str:
        return shortened(self.game.name(label), 9) or f"{self.coordinate(side, label)}=1"

    def unplayed_tag(self, side: int, label: int) -> tuple[str, Style]:
        """Return the tag for the end of a segment where a strategy is not played, such as `(5) y5=0`.

        A bare `(5)` beside the other strategy's name would be read as that strategy's label.
        """
        text, style = self.tag([label])
        return "" if self.prior else f"{text} {self.coordinate(side, label)}=0", style

    def tag(self, labels: list[int], brackets: str = "()") -> tuple[str, Style]:
        """Return the text that marks some labels in a picture, such as `(3,4)`, and its style."""
        labels = list(map(self.shown_label, labels))
        style = next(filter(None, map(self.roles.get, labels)), styles.PLAIN)
        more = "…" if len(labels) > 3 else ""
        return f"{brackets[0]}{','.join(map(str, labels[:3]))}{more}{brackets[1]}", style


def chart_along_path(
    title: str, value_at: Callable[[int], float], step: int, width: int, height: int
) -> Lines:
    """Chart a quantity from the start to `step`, at as many steps as there is room and time for.

    The steps are multiples of a power of two, taken coarsest first. So the next chart asks for the same
    values again, and if `value_at` caches them, a coarse chart gets finer.
    """
    stride = 1 << (step // max(width, 1)).bit_length()
    values = {each: value_at(each) for each in (0, step)}
    deadline = thread_time() + CHART_SECONDS
    for each in sorted(range(stride, step, stride), key=lambda each: each & -each, reverse=True):
        if thread_time() > deadline:
            break
        values[each] = value_at(each)
    steps = sorted(values)
    curve = plot.Curve("", steps, [values[at] for at in steps])
    return plot.draw_curves(plot.CurveChart(title, "step", "", [curve]), width, height)
