"""Telling which matrix is whose: a heading goes in, and the player that it names comes out."""

import re

from lhtui.common.text import quoted
from lhtui.formats.reading import at_line

ROW_PLAYER, COLUMN_PLAYER = 0, 1

_ROW_WORDS = {"a", "1", "i", "one", "r", "row", "rows", "first"}
_COLUMN_WORDS = {"b", "2", "ii", "two", "c", "col", "cols", "column", "columns", "second"}
_FILLERS = {
    "payoff",
    "payoffs",
    "matrix",
    "utility",
    "utilities",
    "player",
    "for",
    "of",
    "to",
    "the",
    "s",
    "p",
    "u",
}
_MENTION = re.compile(r"\bplayer (1|2|i|ii|one|two|a|b)\b|\b(row|column) player\b")
_INDIRECT = re.compile(r"\b(opponent|rival|other|against|versus|vs)\b")
_TRANSPOSED = re.compile(r"(?i:transpos)|(?<!')\b[AB](?:[\^._]?[Tt]\b|'(?!s)|ᵀ)")


def player_named(heading: str) -> int | None:
    """The player of a heading such as `B =`, `row_payoffs` or `Profits of player 2`, if it has just one."""
    words = re.findall(r"[a-z]+|\d+", heading[:200].lower())
    telling = {word for word in words if word not in _FILLERS}
    is_prose = not telling <= _ROW_WORDS | _COLUMN_WORDS
    if is_prose and not _INDIRECT.search(" ".join(words)):
        telling = {match[1] or match[2] for match in _MENTION.finditer(" ".join(words))}
    if telling and telling <= _ROW_WORDS:
        return ROW_PLAYER
    if telling and telling <= _COLUMN_WORDS:
        return COLUMN_PLAYER
    return None


def column_player_first(first: str, second: str, line: int) -> bool:
    """Judge by both headings, and refuse if only one says so. `line` is where the second matrix starts."""
    players = player_named(first), player_named(second)
    if players in ((COLUMN_PLAYER, None), (None, ROW_PLAYER)):
        heading = second if players[0] is None else first
        advice = "head the matrices A and B to be sure"
        raise at_line(line, f"{quoted(heading)} suggests that B comes first; {advice}")
    return players == (COLUMN_PLAYER, ROW_PLAYER)


def refuse_transposed(heading: str, line: int) -> None:
    if len(heading) < 60 and _TRANSPOSED.search(heading) and "not" not in heading.lower():
        raise at_line(
            line,
            f"{quoted(heading)} looks transposed; give both with a "
            "row for each of the row player's strategies",
        )
