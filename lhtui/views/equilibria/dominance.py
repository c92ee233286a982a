"""Removals of dominated strategies in words, and the game that they leave."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from rich.text import Text

from lhtui.common.text import as_sentence, counted, listed
from lhtui.engine.equilibria.dominance import Reduction, Removal
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.strategies import payoff_against
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Lines, line, shortened, table, wrapped
from lhtui.views.text.words import spans

WEAK_WARNING = "Removing weakly dominated strategies can lose equilibria, and the order can matter."
MOST_STEPS, MOST_LISTED = 30, 8
"""More steps than this are abridged, and so are longer lists of strategies or payoffs."""
_NAME_WIDTH = 20


def strategy_name(game: Game, label: int, number: int | None = None) -> str:
    """Write a strategy as `row 2 (M)`. `number` replaces the label where the screen counts otherwise."""
    name = shortened(game.name(label), _NAME_WIDTH)
    return f"{'row' if label <= game.shape[0] else 'column'} {number or label}{name and f' ({name})'}"


def reason(game: Game, removal: Removal, name: Callable[[int], str]) -> str:
    """Say what dominates a strategy and, if that is short to write, what the two earn against each reply."""
    shares = {label: _exact(share) for label, share in removal.by.items()}
    by = [name(label) if len(shares) == 1 else f"{share} of {name(label)}" for label, share in shares.items()]
    words = f"{'strictly' if removal.strict else 'weakly'} dominated by {listed(by, MOST_LISTED)}"
    if len(removal.against) > MOST_LISTED:
        return words
    own = [payoff_against(game, removal.label, reply) for reply in removal.against]
    better = [
        sum((share * payoff_against(game, label, reply) for label, share in removal.by.items()), Fraction(0))
        for reply in removal.against
    ]
    first, second = (", ".join(map(_exact, each)) for each in (better, own))
    if "~" in first + second:  # Rounded payoffs would prove nothing.
        return words
    return f"{words}, which earns ({first}) instead of ({second})"


def _exact(number: Fraction) -> str:
    return numbers.exact_or_rounded(number, as_decimal=not numbers.is_short(number))


def nothing_dominated(*, weak: bool) -> str:
    return f"No strategy is {'even weakly' if weak else 'strictly'} dominated, by another or by a mixture."


def summary(reduction: Reduction) -> str:
    count, (m, n) = len(reduction.steps), reduction.game.shape
    return f"Removing {counted(count, 'strategy', 'strategies')} leaves a {m}×{n} game."


def report(game: Game, reduction: Reduction, width: int, *, weak: bool) -> Iterator[Text]:
    """Yield the steps and then the game that is left, all in the labels of the given game."""
    steps, name = reduction.steps, partial(strategy_name, game)
    if not steps:
        yield from wrapped(nothing_dominated(weak=weak), width)
        return
    left_out = range(MOST_STEPS // 2, len(steps) - 5) if len(steps) > MOST_STEPS else range(0)
    indent = len(f"{len(steps)}. ")
    for index, step in enumerate(steps):
        if index not in left_out:
            words = wrapped(as_sentence(f"{name(step.label)} is {reason(game, step, name)}"), width - indent)
            yield line((f"{index + 1}. ".rjust(indent), styles.MUTED), words[0])
            yield from (line(" " * indent, each) for each in words[1:])
        elif index == left_out.start:
            yield from wrapped(
                (f"… and {len(left_out):,} more steps, which --json lists …", styles.MUTED), width
            )
    yield line()
    yield from wrapped(f"{summary(reduction)} Its strategies keep their labels here.", width)
    yield from _what_is_left(game, reduction, width)
    yield line()
    if weak:
        yield from wrapped(line(("Warning: ", styles.STRONG), WEAK_WARNING), width)
    elif reduction.game.shape == (1, 1):
        yield from wrapped("That pair of strategies is the game's only Nash equilibrium.", width)
    else:
        yield from wrapped("It has the same Nash equilibria as the whole game.", width)


def _what_is_left(game: Game, reduction: Reduction, width: int) -> Lines:
    """The table of the payoffs that are left or, if that is too large, the labels."""
    rows, columns = reduction.labels[: reduction.game.shape[0]], reduction.labels[reduction.game.shape[0] :]
    if len(rows) <= MOST_STEPS and len(columns) <= MOST_LISTED:
        cells = [["", *(strategy_name(game, column) for column in columns)]]
        for row in rows:
            pairs = (
                f" {_exact(payoff_against(game, row, each))}, {_exact(payoff_against(game, each, row))}"
                for each in columns
            )
            cells.append([strategy_name(game, row), *pairs])
        lines = table(cells, "<" + ">" * len(columns))
        if max(each.cell_len for each in lines) <= width:
            return [line(), *lines]
    return [*wrapped(f"Rows: {spans(rows)}", width, 4), *wrapped(f"Columns: {spans(columns)}", width, 4)]
