"""The report on a checked answer: the verdict, what each strategy earns, and equations of indifference."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from heapq import nlargest

from rich.text import Text

from lhtui.common.text import counted, listed
from lhtui.engine.equilibria.checking import Check, Indifference, indifference
from lhtui.engine.games.game import Game
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Lines, Piece, beside, headings, line, shortened, table, wrapped_each
from lhtui.views.text.strategies import PLAYER_NAMES, PLAYERS, STRATEGY_LETTERS

MAX_ROWS = 12
"""A player with more strategies has only the most important ones in the table."""
MAX_EQUATIONS = 6
NAME_WIDTH, GAP = 20, 3
MIN_BLOCK_WIDTH, MAX_BLOCK_WIDTH = 35, 45
LONG_FRACTION = 13
PAYOFF_LETTERS = "uv"


def _number(number: Fraction, *, as_decimal: bool = False) -> str:
    """A short fraction, or else a decimal, which is marked if it is rounded."""
    text = numbers.decimal(number, 6)
    is_exact = Fraction(text) == number
    if numbers.is_short(number, LONG_FRACTION) and not (as_decimal and is_exact):
        return numbers.fraction(number)
    return text if is_exact else f"≈{text}"


class CheckReport:
    """A check in words. All slow work is done when it is made, so `lines` is quick."""

    def __init__(self, game: Game, check: Check) -> None:
        m = game.shape[0]
        self._game, self._check, self._labels = game, check, (game.labels[:m], game.labels[m:])
        self._mixed = dict(zip(game.labels, check.x + check.y, strict=True))
        self._earned = dict(zip(game.labels, check.earnings[0] + check.earnings[1], strict=True))
        self._played = [[label for label in labels if self._mixed[label]] for labels in self._labels]
        self._number = partial(_number, as_decimal=check.has_decimals)
        self._verdict = list(self._sentences())
        self._tables = [self._table(side) for side in (0, 1)]
        is_small = max(map(len, self._played)) <= MAX_EQUATIONS
        self._equations = [
            self._indifference(side) for side in (0, 1) if is_small and len(self._played[side]) > 1
        ]

    def lines(self, width: int) -> Lines:
        lines = [*wrapped_each(self._verdict, width), Text(), *_side_by_side(self._tables, width)]
        return [*lines, Text(), *_side_by_side(self._equations, width)] if self._equations else lines

    def _name(self, label: int) -> str:
        kind = "row" if label in self._labels[0] else "column"
        return shortened(self._game.name(label), NAME_WIDTH) or f"{kind} {label}"

    def _best(self, side: int) -> list[int]:
        most = self._check.payoffs[side] + self._check.regrets[side]
        return [label for label in self._labels[side] if self._earned[label] == most]

    def _sentences(self) -> Iterator[Piece]:
        """Give the verdict, and say who would switch to what."""
        check = self._check
        if check.is_equilibrium:
            yield line(
                ("This is a Nash equilibrium.", styles.GOOD),
                " Every strategy that is played is a best response, so neither player gains by switching.",
            )
            return
        if exact := check.exact_equilibrium:
            yield line(
                ("As written, this is not an equilibrium, but it is one up to rounding.", styles.WARNING),
                f" The exact equilibrium is {self._strategy(0, exact[0])} and {self._strategy(1, exact[1])}.",
            )
        elif check.is_rounding_decided:
            yield "This is not an equilibrium.", styles.BAD
        else:
            yield line(
                ("As written, this is not an equilibrium.", styles.BAD),
                " Whether it is one up to rounding would take too long to decide.",
            )
        for side, player in enumerate(PLAYERS):
            if (total := check.sums[side]) != 1:
                miss = f"{self._number(abs(total - 1))} {'more' if total > 1 else 'less'} than 1"
                yield f"The {player}'s probabilities add up to {miss}, so they are scaled here."
            if regret := check.regrets[side]:
                best = listed(self._best(side), 4, conjunction="or", format_item=self._name)
                yield f"The {player} would switch to {best} and gain {self._number(regret)}."

    def _strategy(self, side: int, mixed: Sequence[Fraction]) -> str:
        letter = STRATEGY_LETTERS[side]

        def exactly(p: Fraction) -> str:
            return numbers.fraction(p) if numbers.is_short(p, 40) else f"≈{numbers.decimal(p, 12)}"

        if len(mixed) <= MAX_ROWS:
            return f"{letter} = ({', '.join(map(exactly, mixed))})"
        played = [(label, p) for label, p in zip(self._labels[side], mixed, strict=True) if p]
        return f"({listed(played, 5, format_item=lambda each: f'{letter}{each[0]} = {exactly(each[1])}')})"

    def _table(self, side: int) -> tuple[str, Lines, str]:
        """A player's strategies. Of many, it keeps those that earn the most, and the most played."""
        labels, best = self._labels[side], set(self._best(side))
        shown: Sequence[int] = labels
        if len(labels) > MAX_ROWS:
            most_played = nlargest(MAX_ROWS // 2, self._played[side], self._mixed.__getitem__)
            shown = sorted({*most_played, *nlargest(MAX_ROWS // 4, labels, self._earned.__getitem__)})
        rows = [headings("", "", "played", "earns", "")]
        for label in shown:
            mark = (
                ("best", styles.GOOD)
                if label in best
                else ("worse" if self._mixed[label] else "", styles.BAD)
            )
            name = shortened(self._game.name(label), NAME_WIDTH)
            rows.append(
                [str(label), name, self._number(self._mixed[label]), self._number(self._earned[label]), mark]
            )
        hidden = len(labels) - len(shown)
        return (
            f"The {PLAYERS[side]} earns {self._number(self._check.payoffs[side])}:",
            table(rows, "><>><"),
            f"and {counted(hidden, 'more strategy', 'more strategies')}" if hidden else "",
        )

    def _indifference(self, side: int) -> tuple[str, Lines, str]:
        own, other = self._played[side], self._played[1 - side]
        equations = indifference(self._game, side, own, other)
        unknowns = [*(f"{STRATEGY_LETTERS[1 - side]}{label}" for label in other), PAYOFF_LETTERS[side]]
        rows: list[list[Piece]] = [
            [(self._name(label), styles.MUTED), f"{_sum(payoffs, unknowns)} = {unknowns[-1]}"]
            for label, payoffs in zip(own, equations.coefficients, strict=True)
        ]
        rows.append(["", f"{' + '.join(unknowns[:-1])} = 1"])
        heading = f"{PLAYER_NAMES[side]} is indifferent (payoff {PAYOFF_LETTERS[side]}) if"
        return heading, table(rows, "<>"), self._solution(equations, unknowns)

    def _solution(self, equations: Indifference, unknowns: list[str]) -> str:
        if not equations.is_solvable:
            return "These have no solution, so no equilibrium has these supports."
        if equations.solution is None:
            return "These have many solutions, so they do not fix the probabilities."
        pairs = zip(unknowns, map(_number, equations.solution), strict=True)
        solved = "So " + ", ".join(f"{name}={value}" for name, value in pairs).replace("=≈", "≈") + "."
        if (least := min(equations.solution[:-1])) <= 0:
            fault = "A probability is negative" if least else "A probability is 0"
        elif equations.better_reply:
            fault = f"But then {self._name(equations.better_reply)} earns more"
        else:
            return solved
        return f"{solved} {fault}, so no equilibrium has these supports."


def _sum(coefficients: list[Fraction], unknowns: list[str]) -> str:
    terms = (f"{_number(each)}·{unknown}" for each, unknown in zip(coefficients, unknowns, strict=False))
    return " + ".join(terms).replace("+ -", "- ")


def _side_by_side(blocks: list[tuple[str, Lines, str]], width: int) -> Lines:
    """Lay out blocks of a heading, rows and a remark: side by side if two fit, or else stacked."""
    half = min((width - GAP) // 2, MAX_BLOCK_WIDTH)
    widest = max(row.cell_len for _, rows, _ in blocks for row in rows)
    fits = len(blocks) == 2 and max(widest, MIN_BLOCK_WIDTH) <= half
    first, *others = (
        wrapped_each(filter(None, [line((heading, styles.STRONG)), *rows, remark]), half if fits else width)
        for heading, rows, remark in blocks
    )
    if fits:
        return beside(first, others[0], half + GAP)
    return [*first, Text(), *others[0]] if others else first
