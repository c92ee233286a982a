"""Telling from their headings which matrix is whose."""

import re

from lhtui.common.text import quoted
from lhtui.formats.reading import at_line

_WORDS = (
    {"a", "1", "i", "one", "r", "row", "rows", "first"},
    {"b", "2", "ii", "two", "c", "col", "cols", "column", "columns", "second"},
)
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
    """0 or 1 if a heading such as `B =`, `row_payoffs` or `Profits of player 2` names just one player."""
    words = re.findall(r"[a-z]+|\d+", heading[:200].lower())
    telling = {word for word in words if word not in _FILLERS}
    if not telling <= _WORDS[0] | _WORDS[1] and not _INDIRECT.search(" ".join(words)):
        telling = {match[1] or match[2] for match in _MENTION.finditer(" ".join(words))}
    return next((player for player in (0, 1) if telling and telling <= _WORDS[player]), None)


def column_player_first(first: str, second: str, line: int) -> bool:
    """`line` is where the second matrix starts."""
    players = player_named(first), player_named(second)
    if players in ((1, None), (None, 0)):
        cause = f"{quoted(second if players[0] is None else first)} suggests that B comes first"
        raise at_line(line, f"{cause}; head the matrices A and B to be sure")
    return players == (1, 0)


def refuse_transposed(heading: str, line: int) -> None:
    if len(heading) < 60 and _TRANSPOSED.search(heading) and "not" not in heading.lower():
        raise at_line(
            line,
            f"{quoted(heading)} looks transposed; give both with a "
            "row for each of the row player's strategies",
        )
