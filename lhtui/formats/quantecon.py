"""Games as QuantEcon's libraries print them: `quantecon.game_theory` in Python, and GameTheory.jl.

Both print a heading, and below it a pair of payoffs for each cell. Only that part of the text is read.
"""

import re

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.parsing import PAIRS_ORDER, ParsedGame, check_count, error_at, line_of, not_two_players
from lhtui.formats.payoffs import MatrixBuilder

_HEADING = re.compile(
    r"^[ \t]*+(?:Out ?\[\d+\]: *+)?(?:(?P<players>\d{1,9})-player NormalFormGame with payoff profile array"
    r"|(?P<size>\d{1,9}(?:[×x]\d{1,9})++) (?:\w++\.)?NormalFormGame\{.{1,60}\}):\s*+",
    re.MULTILINE,
)
_SUMMARY = re.compile(r"\d-player NormalFormGame of dtype|\d NormalFormGame\{")
"""What stands for a game that is shown without its payoffs."""
_PLAYER = re.compile(r"\d (?:\w++\.)?Player\{|Player in a \d++-player|\bPlayer\(\[")
_PAIR = re.compile(r"[ \t]*+(?:[A-Z][\w{}]*+)?[\[(]([^][(),]++),([^][(),]++)[\])][,\s]*+")
"""One cell. Julia may put a type before it, as in `Rational{Int64}[1//2, 3//1]`."""
_ABRIDGED = re.compile(r"\.\.\.|[…⋮⋱]")
_ALL_FROM_PYTHON = "run np.set_printoptions(threshold=sys.maxsize) and print the game again"
_ALL_FROM_JULIA = 'run write("game.txt", repr("text/plain", g)) and open that file'


def _recognises(source: SourceText) -> bool:
    text = source.text
    if "NormalFormGame" in text and (_HEADING.search(text) or (_SUMMARY.search(text) and "=" not in text)):
        return True
    return "Player" in text and len(_PLAYER.findall(text)) > 1


def _read(source: SourceText) -> ParsedGame:
    """Read the pairs below the heading: one array in Python, and a line for each row in Julia."""
    text = source.text
    heading = _only_heading(text)
    line = line_of(text, heading.end())
    size = [int(side) for side in re.findall(r"\d+", heading["size"] or "")]
    if (players := len(size) or int(heading["players"])) != 2:
        raise GameError(not_two_players(players))
    check_count(text.count(","))
    if size:
        library, advice = "GameTheory.jl", _ALL_FROM_JULIA
        *rows, rest = f"{text[heading.end() :]}\n".split("\n", size[0])
    else:
        library, advice = "QuantEcon", _ALL_FROM_PYTHON
        array, end, rest = text[heading.end() :].partition("]]]")
        if not (array.startswith("[[[") and end):
            raise error_at(line, "the payoffs must start with [[[ and end with ]]]; copy all of them")
        rows = re.split(r"(?<=\])\],\s*+\[", f"{array[2:]}]")
    builder = MatrixBuilder()
    for row in rows:
        if _ABRIDGED.search(row):
            raise error_at(line, f"{library} left payoffs out when it printed this; {advice}")
        builder.add(_payoffs(row, line), line)
        line += row.count("\n") + 1
    if size and (builder.shape != (size[0], 2 * size[1]) or _PAIR.match(rest)):
        raise GameError(f"the heading says {heading['size']}, but the pairs below it do not; {advice}")
    how = [PAIRS_ORDER]
    if any("." in row for row in rows):
        how.append(f"Decimals were taken as printed, and {library} may have rounded them.")
    has_other_numbers = re.search(r"\d", text[: heading.start()] + rest)
    warnings = ["Only the printed game was read, and no code was run."] if has_other_numbers else []
    return ParsedGame(f"a game printed by {library}", builder.matrices_of_pairs(), warnings=warnings, how=how)


def _only_heading(text: str) -> re.Match[str]:
    """Return the heading of the one printed game, and refuse a text with none or several."""
    headings = _HEADING.finditer(text)
    first, second = next(headings, None), next(headings, None)
    if second:
        raise error_at(line_of(text, second.start()), "a second game starts here; keep one")
    if first:
        return first
    advice = 'give what print(g) shows in Python, or show(stdout, "text/plain", g) in Julia'
    if _PLAYER.search(text):
        cause = "these are Players of QuantEcon or GameTheory.jl, so the column player's matrix is transposed"
        raise GameError(f"{cause}; make a NormalFormGame g of them, and {advice}")
    raise GameError(f"this names a game of QuantEcon or GameTheory.jl without its payoffs; {advice}")


def _payoffs(row: str, line: int) -> list[str]:
    """Return the payoffs of a row of pairs, the two players' in turn."""
    words: list[str] = []
    offset = 0
    while pair := _PAIR.match(row, offset):
        words += (word.strip().replace("//", "/") for word in pair.groups())
        offset = pair.end()
    if offset < len(row) or not words:
        raise error_at(line, f"expected a pair of payoffs, like [3, 1], but found {quoted(row[offset:])}")
    return words


PRINTED_GAME = TextFormat(name="a game printed by QuantEcon", recognises=_recognises, read=_read)
