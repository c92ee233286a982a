"""A two-player game in strategic form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.engine.games.checking import as_matrix
from lhtui.engine.games.matrix import Matrix

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Payoffs = Sequence[Sequence[Any]] | NDArray[Any]

_NO_NAMES = ()


@dataclass(frozen=True, init=False)
class Game:
    """Two m×n matrices: `A` pays the row player and `B` the column player.

    Payoffs may be ints, floats, Fractions or strings, and are kept exactly.

    >>> Game([[3, 0], [5, "1/2"]], [[3, 5], [0, 0.1]]).B[1][1]
    Fraction(1, 10)
    """

    A: Matrix
    B: Matrix
    title: str = field(compare=False)
    rows: tuple[str, ...] = field(compare=False)
    """The names of the row player's strategies, or () if they have none."""
    columns: tuple[str, ...] = field(compare=False)
    comment: str = field(compare=False, repr=False)

    if TYPE_CHECKING:  # No field of the dataclass, and no property either, since it is read so often.
        shape: tuple[int, int]

    def __init__(
        self,
        A: Payoffs,
        B: Payoffs,
        *,
        title: str = "",
        rows: Sequence[str] = _NO_NAMES,
        columns: Sequence[str] = _NO_NAMES,
        comment: str = "",
    ) -> None:
        """Check and copy the payoffs. Bad input raises GameError."""
        a, b = as_matrix(A, "A"), as_matrix(B, "B")
        if a.shape != b.shape:
            raise GameError("A is {}×{} but B is {}×{}; both need the same shape".format(*a.shape, *b.shape))
        fields = vars(self)  # The class is frozen.
        fields.update(A=a, B=b, shape=a.shape, title="", rows=(), columns=(), comment="")
        # Cleaning the texts is a good part of the time for a small game, so it is skipped if there are none.
        if title != "" or comment != "" or rows is not _NO_NAMES or columns is not _NO_NAMES:
            fields.update(title=printable(str(title)), comment=printable(str(comment)))
            fields.update(
                rows=_names(rows, a.shape[0], "rows"), columns=_names(columns, a.shape[1], "columns")
            )

    @property
    def labels(self) -> range:
        """1..m are the rows and m+1..m+n the columns."""
        return range(1, sum(self.shape) + 1)

    def name(self, label: int) -> str:
        """The name of the strategy with this label, or "" if it has none."""
        m = self.shape[0]
        names, index = (self.rows, label - 1) if label <= m else (self.columns, label - m - 1)
        return names[index] if names else ""


def require_game(game: object) -> Game:
    if not isinstance(game, Game):
        raise GameError("expected a game, as made by lhtui.Game(A, B) or lhtui.load(...)")
    return game


def _names(given: Sequence[str], count: int, what: str) -> tuple[str, ...]:
    names = tuple(printable(str(name)) for name in given)
    if names and len(names) != count:
        raise GameError(f"the game has {count} {what}, but {len(names)} names for them")
    return names if any(names) else ()
