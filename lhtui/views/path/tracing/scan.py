"""All that is worked out about one place on a traced path."""

from collections.abc import Callable
from functools import cached_property

from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.beliefs import Traced
from lhtui.engine.pivoting.dictionary import RatioTest
from lhtui.engine.pivoting.lemke import LemkeSystem, LemkeVertex, Numbering
from lhtui.views.text import styles
from lhtui.views.text.lines import shortened

SETTING_UP = 4
"""The first pivots, which only find each player's best response to the prior."""
_LONGEST_NAME = 16


class Scan:
    def __init__(
        self, system: LemkeSystem, vertex: LemkeVertex, traced: Callable[[LemkeVertex], Traced]
    ) -> None:
        self._system, self.vertex, self._traced = system, vertex, traced

    @cached_property
    def now(self) -> Traced:
        return self._traced(self.vertex)

    @cached_property
    def test(self) -> RatioTest:
        """Of the coming pivot. Like `then`, it needs a path that has not ended."""
        return self._system.ratio_test(self.vertex)

    @cached_property
    def then(self) -> Traced:
        """After the coming pivot."""
        return self._traced(self.vertex.after([self.test.leaving]))

    @cached_property
    def roles(self) -> dict[int, Style]:
        """The strategies whose variables enter and leave in the coming pivot, the latter last."""
        if self.vertex.ended:
            return {}
        moving = (self.vertex.entering, styles.ENTERING), (self.test.leaving, styles.LEAVING)
        numbering = self.vertex.numbering
        return {label: style for variable, style in moving if (label := label_of(numbering, variable))}

    def complete(self) -> None:
        """Do all the work now, so that reading takes no time."""
        _ = self.now.best_responses
        if not self.vertex.ended:
            _ = self.then


def label_of(numbering: Numbering, variable: int) -> int | None:
    """The strategy that a variable belongs to. t, u, v and the sums have none."""
    label = numbering.complement(variable) if variable > numbering.t else variable
    return label if label <= numbering.labels else None


def name_of(game: Game, label: int) -> str:
    return shortened(game.name(label), _LONGEST_NAME) or f"strategy {label}"
