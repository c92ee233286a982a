"""The text around the tables goes in. Out come their names, or a refusal of what would change a matrix."""

import re
from collections.abc import Sequence
from itertools import chain

from lhtui.common.text import quoted
from lhtui.formats.latex.environments import Environment
from lhtui.formats.latex.markup import ARGUMENT, GROUP, LENGTH, OPTIONS, command, line_ends, plain
from lhtui.formats.players import player_named, refuse_transposed
from lhtui.formats.reading import at_line

_REACH = 2000
"""So many characters on each side of a table are searched for its formula and its heading."""

_CAPTION = re.compile(rf"(?:{command('caption subcaption')}\*?|\\captionof{ARGUMENT}){OPTIONS}({ARGUMENT})")
_TITLE = re.compile(
    rf"{command('title author date chapter (?:sub)*section paragraph ref eqref cite includegraphics')}"
    rf"\*?{OPTIONS}{ARGUMENT}"
)
_BREAK = re.compile(
    rf"\\\\(?:\[{LENGTH}\])?|(?<!\\)\$|\\[\[\]()]|\n[ \t]*+\n|```|{command('item par hline')}{OPTIONS}"
    rf"|\\begin\s*+{GROUP}{OPTIONS}(?:{GROUP})*+|\\end\s*+{GROUP}"
)
"""Ends a formula or a paragraph."""

_SYMBOL = r"[^\W\d_]++\d?(?:_\w++)?(?:\^\(?(?:[12]|I++|[ABRC])\)?)?(?:\([\w, ]*+\))?"
_EQUATION = re.compile(
    rf"(?:^|(?<=[,;:.])|(?<=[^\W\d_]{{2}} )|(?<=\w\)) ) ?(?P<name>(?i:player|firm) \w++|{_SYMBOL}|\(A, ?B\))"
    r"(?: ?= ?-? ?A(?:\^(?:T|t|\\top|\\intercal)|')?)? ?:?=$"
)
_NUMBERED = (
    r"(?i:players?|firm|agent|exercise|problem|question|example|table|figure|game|homework|sheet|week)"
    r" ?\d++(?:\.\d++)*+"
)
_HARMLESS_BEFORE = re.compile(
    rf"(?:^|[,;:?]|\D\.|(?<![\\\w])[^\W\d_]{{2,}}|{_NUMBERED}\.?|\b[a-z]\)|\w [AB])$"
)
_OPEN_EQUATION = re.compile(r"= ?(?:\S+ )?\w+$")
_LINKING_WORDS = re.compile(r"\\\w+|(?i:\b(?:and|let|where|is|be|given|by|equals)\b)")
_HARMLESS_AFTER = re.compile(r"$|[,;:?]|\.(?![\d^'*])|[^\W\d_ᵀ]|_\d+ ?× ?\d+$|\(?[a-z]\)")
_NAMES_AND_SIZES = re.compile(rf"{_NUMBERED}(?: and \d)?|[^\W\d_][_^]?\(?\d\b|\d+ ?(?:[x×]|-?by-?) ?\d+")


def _pieces(text: str) -> list[str]:
    """The plain text of each formula and paragraph."""
    return [plain(piece.replace("&", " ")) for piece in _BREAK.split(_CAPTION.sub("\n\n", text))]


def _lead(text: str, table: Environment) -> str:
    """What stands before a table in its formula, up to any opening bracket."""
    *earlier, last = _pieces(text[max(0, table.start - _REACH) : table.start])
    if not last and earlier and re.search(r"= ?[-−]?$", earlier[-1]):  # The formula goes on over a break.
        last = earlier[-1]
    return re.sub(r"(?:\\\{|[(\[ ])+$", "", last).lstrip(")] ")


def check_formula(text: str, table: Environment) -> None:
    """Refuse a factor, a sign, a power or anything else that makes the matrix another one."""
    lead = _lead(text, table)
    trail = _pieces(text[table.stop : table.stop + _REACH])[0]
    trail = re.sub(r"^(?:\\\}|[)\] (\[](?![a-z]\)))+", "", trail).strip()
    culprit = _beside_text(lead, trail) if table.is_text else _beside_matrix(lead, trail)
    if culprit:
        advice = "nothing is evaluated, so write the payoffs themselves, as in A = \\begin{pmatrix}"
        raise at_line(table.line, f"{quoted(culprit)} would change the matrix beside it; {advice}")


def _beside_text(lead: str, trail: str) -> str:
    if re.search(r"(?<!-)[-−]$|^[\d./]+(?<!\.)$", lead):
        return lead
    return trail if trail.startswith("^") else ""


def _beside_matrix(lead: str, trail: str) -> str:
    is_harmless = _HARMLESS_BEFORE.search(lead) and not _OPEN_EQUATION.search(lead)
    if not (is_harmless or _EQUATION.search(lead)):
        return lead[-30:]
    return "" if _HARMLESS_AFTER.match(trail) else trail


def check_no_product(text: str, first: Environment, second: Environment) -> None:
    gap = re.sub(r"\\left.|\\right.", "", text[first.stop : second.start])
    if not gap.strip() and _lead(text, first).endswith("="):
        raise at_line(second.line, "this could be a product or two players' matrices; name them A = and B =")


def captions(text: str) -> list[str]:
    return [plain(caption[1]) for caption in _CAPTION.finditer(text)]


def headings(text: str, tables: Sequence[Environment]) -> list[str]:
    """For each of two tables, the words that may tell whose payoffs it holds."""
    equations = (_EQUATION.search(_lead(text, table)) for table in tables)
    names = [equation["name"] if equation else "" for equation in equations]
    (first_stem, first_index), (second_stem, second_index) = map(_stem_and_index, names)
    if first_index and second_index and first_stem == second_stem:
        return [first_index, second_index]
    if any(names):
        return names
    found = captions(text)
    if len(found) != len(tables):
        starts = [0, *(table.stop for table in tables)]
        found = [_last_words(text[start : table.start]) for start, table in zip(starts, tables, strict=False)]
    for heading, table in zip(found, tables, strict=True):
        refuse_transposed(heading, table.line)
    return [heading if player_named(heading) is not None else "" for heading in found]


def _stem_and_index(name: str) -> tuple[str, str]:
    """`U` and `1`, of `U_1`, `U^1` or `U1`."""
    stem, _, index = re.sub(r"\^|(?<=[^\W\d_])(?=\d)", "_", name).partition("_")
    return stem, index


def _last_words(gap: str) -> str:
    """The last sentence, in which a name may be a formula of its own."""
    words = " ".join(_pieces(gap[-_REACH:].replace("$", " ").replace("\n\n", ". ")))
    sentences = [_LINKING_WORDS.sub("", each).strip(" ([:,") for each in words.split(".")]
    return next((sentence for sentence in reversed(sentences) if sentence), "")


def passed_over(text: str, tables: Sequence[Environment], inside: Sequence[tuple[int, str]]) -> list[str]:
    """A caution for a number that is no title, name or layout. `inside` has the tables' headings, by line."""
    outside, start = [], 0
    for table in tables:
        outside += [text[start : table.start], " $ ", "\n" * text.count("\n", table.start, table.stop)]
        start = table.stop
    rest = _TITLE.sub(line_ends, _CAPTION.sub(line_ends, "".join(outside) + text[start:]))
    lines = ((number, " ".join(_pieces(line))) for number, line in enumerate(rest.split("\n"), 1))
    for number, words in chain(inside, lines):
        if re.search(r"\d", _NAMES_AND_SIZES.sub("", " ".join(words.split()))):
            where = f"Numbers beside the payoffs were passed over, first {quoted(words)} on line {number}"
            return [f"{where}; if they matter, work them into the cells"]
    return []
