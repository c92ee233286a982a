"""Choosing among the readings of a table, and naming the flags that give the others."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

from lhtui.common.errors import GameError
from lhtui.formats.parsing import ParsedGame, ReadOptions
from lhtui.formats.tables import grids, notation, profiles, sized
from lhtui.formats.tables.cells import CellTable, warning_at
from lhtui.formats.tables.readings import PROBABLY_NOT, SURELY_NOT, Reading

_Flags = dict[str, bool]
"""The answers that the user gives, by the fields of `ReadOptions`."""

_MEANINGS = {
    ("header", True): "the first line is a header",
    ("header", False): "the first line is not a header",
    ("row_names", True): "the first column names the rows",
    ("row_names", False): "the first column holds payoffs",
    ("pairs", True): "each two numbers are one cell's payoffs",
    ("pairs", False): "each number is a cell of its own",
}
"""What each answer says, in words."""


def read_table(table: CellTable, options: ReadOptions) -> ParsedGame:
    """Read a table in the likeliest way that the options allow."""
    table = replace(table, lone=options.lone is not None)
    table = notation.without_brackets(table if options.pairs else notation.without_grouping(table))
    readings = _propose(table, options)
    stated = {"header": options.header, "row_names": options.row_names, "pairs": options.pairs or None}
    flags = {question: value for question, value in stated.items() if value is not None}
    best = _best(readings, flags)
    if best is None:
        raise GameError(f"this table has no reading in which {_meaning(flags)}; leave out {_as_flags(flags)}")
    try:
        parsed = best.game()
    except GameError as error:
        advice = () if best.fits() else islice(_suggestions(readings, flags, best, SURELY_NOT), 2)
        raise GameError("; ".join([str(error), *advice])) from None
    notes = [warning_at(best.line, advice) for advice in _suggestions(readings, flags, best, PROBABLY_NOT)]
    return replace(parsed, warnings=tuple(dict.fromkeys((*best.table.warnings, *notes, *parsed.warnings))))


def _propose(table: CellTable, options: ReadOptions) -> list[Reading]:
    """Return the readings of every layout. Of two that are equally likely, the earlier is taken."""
    profile_list = profiles.profile_list_of(table, options)
    if profile_list and profile_list.is_likelier_than_a_matrix:
        return [profile_list]
    readings = list(sized.propose(table, options))
    if profile_list:
        advice = "if each line is a pair of strategies and its payoffs, head the columns row, column, payoff1"
        table = table.with_warning(profile_list.line, f"this was read as a matrix; {advice} and any payoff2")
    try:
        return [*readings, *grids.propose(table, options, has_sizes=bool(readings))]
    except GameError:
        if not readings:
            raise
        return readings


def _as_flags(flags: _Flags) -> str:
    return " ".join(ReadOptions.of(flags).flags)


def _meaning(flags: _Flags) -> str:
    return " and ".join(_MEANINGS[answer] for answer in flags.items())


def _against(reading: Reading, flags: _Flags) -> list[int]:
    """Return the evidence against those of a reading's answers that no flag has settled."""
    return [min(answer.evidence, 0) for question, answer in reading.answers.items() if question not in flags]


def _allowed(readings: list[Reading], flags: _Flags) -> list[Reading]:
    """Return the readings that agree with the flags, the likeliest first."""
    agreeing = [each for each in readings if all(each.answers[key].value == flags[key] for key in flags)]
    return sorted(agreeing, key=lambda each: (-sum(_against(each, flags)), -sum(_against(each, {}))))


def _best(readings: list[Reading], flags: _Flags) -> Reading | None:
    """Return the likeliest reading that fits, or else the likeliest, whose error then names the cause."""
    allowed = _allowed(readings, flags)
    credible = [each for each in allowed if SURELY_NOT not in _against(each, flags)] or allowed[:1]
    return next((each for each in credible if each.fits()), credible[0] if credible else None)


def _suggestions(readings: list[Reading], flags: _Flags, best: Reading, least: int) -> Iterator[str]:
    """Yield the way to each other reading that fits, unless the evidence for it is less than `least`."""
    for other in _allowed(readings, flags):
        if other is best or min(_against(other, flags), default=0) < least or not other.fits():
            continue
        meant = {key: value for key, (value, _) in other.answers.items() if value != best.answers[key].value}
        if meant and (more := _flags_for(other, readings, flags)):
            taken = _meaning({key: not value for key, value in meant.items()})
            advice = f"if {_meaning(meant)}, pass {_as_flags(more)}"
            yield f"it was assumed that {taken}; {advice}" if best.fits() else advice
        elif flags.get("header") and other.answers == best.answers and other.line > best.line:
            yield f"this was read as the header; if line {other.line} is, make this line a comment"


def _flags_for(wanted: Reading, readings: list[Reading], flags: _Flags) -> _Flags:
    """Return the fewest further flags with which `wanted` is chosen, or none if no flags do that."""
    answers = [(key, answer.value) for key, answer in wanted.answers.items() if key not in flags]
    with_a_flag = [answer for answer in answers if answer != ("pairs", False)]  # There is no --no-pairs.
    trials = (dict(some) for count in (1, 2, 3) for some in combinations(with_a_flag, count))
    return next((more for more in trials if _best(readings, flags | more) is wanted), {})
