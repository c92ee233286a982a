"""Drawing how the paths of one label pair off the equilibria, which is why their number is odd."""

from functools import lru_cache

from rich.text import Text

from lhtui.common.text import counted, listed
from lhtui.engine.equilibria.results import Pair, PathEnd, SearchResult
from lhtui.engine.equilibria.search import short_path_length
from lhtui.engine.games.game import Game
from lhtui.engine.methods.walkers import is_small
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, Piece, line, part_shown, table, window, wrapped
from lhtui.views.text.strategies import format_support

USUAL_LINES = 4
"""The height that shows a heading, two pairs and the conclusion."""
_MOST_NUMBERS = 3
_length = lru_cache(maxsize=256)(short_path_length)


def draw(game: Game, result: SearchResult, label: int, chosen: int, width: int, height: int) -> Drawing:
    """Draw the pairs around the chosen equilibrium's, or nothing if not even one fits under the heading."""
    pairs = result.paths.pairs(label)
    heading = wrapped(_heading(result, label), width)
    if not pairs or height <= len(heading):
        return Drawing([])
    conclusion = wrapped(_conclusion(result, len(pairs)), width)
    if len(heading + conclusion) >= height:
        conclusion = []
    focus = next((at for at, pair in enumerate(pairs) if chosen in (pair[0].number, pair[1].number)), 0)
    shown = window(len(pairs), focus, height - len(heading + conclusion))
    rows = _rows(game, result, label, pairs[shown.start : shown.stop], width)
    return Drawing(heading + rows + conclusion, part_shown("pairs", shown, len(pairs)))


def _heading(result: SearchResult, label: int) -> Text:
    name = f"label {label}", styles.MISSING
    if result.paths.is_perturbed:
        return line("In the perturbed game that breaks ties, the paths of ", name, " join pairs:")
    return line("The paths of ", name, " join equilibria of opposite index, shown in brackets:")


def _conclusion(result: SearchResult, pairs: int) -> str:
    if not result.enumerated:
        return "The list is partial, so there may be more pairs."
    ends = f"{counted(pairs, 'path')} {'has' if pairs == 1 else 'have'} {2 * pairs:,} ends"
    if not result.paths.is_perturbed:
        real = counted(2 * pairs - 1, "real equilibrium", "real equilibria")
        return f"{ends}: #0 and {real}, an odd number."
    real = counted(2 * pairs - 1, "equilibrium", "equilibria")
    words = f"Besides #0, that game has {real}, an odd number."
    for numbers, fate in ((result.paths.removed, "lacks {}"), (result.paths.split, "splits {} into several")):
        if numbers:
            words += f" It {fate.format(listed(numbers, _MOST_NUMBERS, format_item='#{}'.format))}."
    return words


def _rows(game: Game, result: SearchResult, label: int, pairs: list[Pair], width: int) -> Lines:
    """A line for each pair. A narrow pane leaves out the supports."""

    def support(end: PathEnd) -> Piece:
        played = format_support(game, result.nodes[end.number - 1].support, 4, 24) if end.number else ""
        return played or "artificial", styles.MUTED

    def number(end: PathEnd) -> Text:
        return line((f"#{end.number}", styles.STRONG), f" ({end.sign:+})")

    may_walk = is_small(game)  # In a larger game, walking would take longer than a key press should.
    lengths = [length or (may_walk and _length(game, start.basis, label)) for start, _, length in pairs]
    words = [f" {counted(length, 'pivot')} " if length else "" for length in lengths]
    paths = [(f"●{each.center(max(map(len, words)) + 4, '─')}●", styles.ACCENT) for each in words]
    rows = [
        [support(negative), number(negative), path, number(positive), support(positive)]
        for (negative, positive, _), path in zip(pairs, paths, strict=True)
    ]
    whole = table(rows, ">><<<")
    return whole if max(row.cell_len for row in whole) <= width else table([row[1:-1] for row in rows], "><<")
