"""The rows and columns that matter most, where a table is too large to show."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path.written import Written
from lhtui.views.text.lines import part_shown


def telling_rows(tableau: Tableau, focus: int, least_ratios: Sequence[int], count: int) -> list[int]:
    """The least ratios and the support share the room. Neighbours of the focus take what is left."""
    rows = tableau.rows
    in_turn = filter(None, chain.from_iterable(zip_longest(least_ratios, tableau.support)))
    first = [] if least_ratios else [focus]
    wanted = chain(first, map(rows.index, in_turn), _outwards(focus, len(rows)))
    return most_telling(wanted, max(count, 1))


def telling_columns(
    written: Written, focus: int, leaving: int | None, room: int, width_of: Callable[[int], int]
) -> list[int]:
    """The focus, the best responses that the basis holds tight, and other nonbasic variables before basic."""
    tableau, columns = written.tableau, written.columns
    nearby = _outwards(tableau.columns.index(columns[focus]), len(tableau.columns))
    labels = chain(tableau.tight, (tableau.columns[at] for at in nearby))
    if not written.is_dictionary:
        labels = chain(labels, filter(None, [leaving]), tableau.support, tableau.rows)
    chosen: list[int] = []
    for at in once_each(chain([focus], map(columns.index, labels))):
        room -= width_of(at)
        if chosen and room < 0:
            break
        chosen.append(at)
    return sorted(chosen)


def most_telling(ranked: Iterable[int], count: int) -> list[int]:
    """The first so many different ones, in their own order. No more are read than that takes."""
    return sorted(islice(once_each(ranked), count))


def once_each(places: Iterable[int]) -> Iterator[int]:
    seen: set[int] = set()
    for at in places:
        if at not in seen:
            seen.add(at)
            yield at


def _outwards(focus: int, count: int) -> Iterator[int]:
    for distance in range(count):
        yield from (at for at in (focus - distance, focus + distance) if 0 <= at < count)


def note(what: str, places: Sequence[int], count: int) -> str:
    """`rows 3-9 of 40` or `6 of 40 rows`, or nothing if all are shown. Single places would read as labels."""
    span = range(places[0], places[-1] + 1)
    if len(places) == count or len(span) == len(places) > 1:
        return part_shown(what, span, count)
    return f"{len(places)} of {count} {what}"
