"""The HTML tables that a notebook shows for games and results."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from html import escape
from typing import TypeVar

from lhtui.common.numbers import Number

Item = TypeVar("Item")
Shown = TypeVar("Shown")
Names = tuple[Sequence[str], Sequence[str]]
"""The names of the rows and of the columns. Either may be empty."""

MOST_SHOWN = 12
"""Of more rows, columns or strategies than this, a table shows the first and the last."""
GAP = "…"
_LONGEST_NAME = 80
PROFILE_HEADER = ("row player, x", "column player, y", "payoffs")


def table(
    caption: str, header: Sequence[str], items: Sequence[Item], row_of: Callable[[Item], list[str]]
) -> str:
    """A table with a row for each item that is shown. All text is escaped, and hidden from MathJax."""
    rows = abridged(items, row_of, [GAP] * len(header))
    body = "".join(f"<tr>{_tagged('th', row[:1])}{_tagged('td', row[1:])}</tr>" for row in rows)
    return (
        f'<table class="tex2jax_ignore mathjax_ignore">{_tagged("caption", [caption])}'
        f"<thead><tr>{_tagged('th', header)}</tr></thead><tbody>{body}</tbody></table>"
    )


def _tagged(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def abridged(items: Sequence[Item], show: Callable[[Item], Shown], gap: Shown) -> list[Shown]:
    """Apply `show` to all items or, if there are many, to the first and the last with `gap` between."""
    if len(items) <= MOST_SHOWN:
        return list(map(show, items))
    half = MOST_SHOWN // 2
    return [*map(show, items[:half]), gap, *map(show, items[-half:])]


def shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + GAP


def strategy_name(names: Sequence[str], index: int, first_label: int) -> str:
    """The strategy's name, or its label if it has none."""
    return shortened(names[index] if names else "") or str(first_label + index)


def format_numbers(*numbers: Number) -> str:
    """Write short fractions as they are, and other numbers as decimals, with `~` where they are rounded."""
    return ", ".join(map(_format_number, numbers))


def _format_number(number: Number) -> str:
    exact = Fraction(repr(float(number))) if isinstance(number, float) else number
    is_short = not isinstance(number, float) and exact.denominator < 1000
    if (is_short or exact.denominator == 1) and abs(exact.numerator) < 10**12:
        return str(exact)
    near = Context(prec=6).divide(Decimal(exact.numerator), Decimal(exact.denominator))
    return f"{'' if Fraction(near) == exact else '~'}{near:g}"


def profile_cells(
    x: Sequence[Number], y: Sequence[Number], payoffs: Sequence[Number], names: Names
) -> list[str]:
    """The cells under `PROFILE_HEADER`: the strategies that each player plays, and the payoffs."""
    return [_played(x, names[0], 1), _played(y, names[1], len(x) + 1), format_numbers(*payoffs)]


def _played(mixed: Sequence[Number], names: Sequence[str], first_label: int) -> str:
    support = [i for i, probability in enumerate(mixed) if probability]
    shown = abridged(
        support,
        lambda i: f"{strategy_name(names, i, first_label)}: {format_numbers(mixed[i])}",
        f"{GAP} {len(support) - MOST_SHOWN:,} more {GAP}",
    )
    return ", ".join(shown)
