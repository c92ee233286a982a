"""Turning LaTeX into plain text, and the patterns of LaTeX's syntax that `latex` also uses."""

import re
import unicodedata
from contextlib import suppress

from lhtui.formats.parsing import MAX_DEPTH, error_at, line_of


def _group(depth: int) -> str:
    """Return a pattern for a group in braces, with groups nested up to `depth` deep."""
    inner = f"|{_group(depth - 1)}" if depth > 1 else ""
    return rf"\{{(?:[^{{}}\\]++|\\[\s\S]{inner})*+\}}"


def command(names: str) -> str:
    """Return a pattern for any of the commands whose names are listed, separated by spaces."""
    return rf"\\(?:{'|'.join(names.split())})(?![A-Za-z])"


GROUP = _group(MAX_DEPTH)
ARGUMENT = rf"\s*+{GROUP}"
OPTIONS = r"(?:\s*+\[[^\[\]]{0,200}+\])*+"
LENGTH = r"\s*+[-+]?(?:[\d.]++\s*+(?:pt|em|ex|mm|cm|in|mu|px)|[\d.]*+\\[a-z]++)\s*+"

_SPACES = command("quad qquad enspace thinspace space hfill hfil newline") + r"|\\[ ,;:>\n]|~"
_STYLE_SWITCHES = command(
    "bf it rm sf tt em sc bfseries itshape boldmath displaystyle textstyle scriptstyle tiny scriptsize "
    "footnotesize small normalsize large Large LARGE huge Huge centering raggedright raggedleft "
    "arraybackslash strut mathstrut bigstrut noindent relax nonumber notag smallskip medskip bigskip "
    "maketitle newpage gamemathtrue gamemathfalse"
)
_EMPHASIS = command(
    "underline underbar uline uuline ul overline boxed fbox framebox circled textcircled hl emph text textbf "
    "textit textrm textsf texttt textsc textnormal mathbf mathit mathrm mathsf mathtt mathcal mathbb bm pmb "
    "boldsymbol mbox hbox ensuremath num smash makecell thead shortstack mathclap red blue"
)
_WITH_ONE_SETTING = command(
    "color textcolor cellcolor rowcolor columncolor colorbox phantom hphantom vphantom hspace vspace "
    "rotatebox raisebox scalebox parbox label tag enclose pagestyle thispagestyle"
)
_LAYOUT = re.compile(
    rf"{_WITH_ONE_SETTING}\*?{OPTIONS}{ARGUMENT}"
    rf"|{command('rule resizebox fcolorbox')}{OPTIONS}{ARGUMENT}{ARGUMENT}"
    rf"|{command('setlength addtolength setcounter')}\s*+(?:{GROUP}|\\[a-z]++){ARGUMENT}"
    rf"|{command('makebox bbox makecell shortstack framebox')}{OPTIONS}"
    rf"|{command('left right')}\s*+\.|{command('left right [bB]igg?[lr]?')}"
    rf"|{_STYLE_SWITCHES}|{_EMPHASIS}|(?<!\\)\$|\\[()!]"
)
_STAR_SIGN = rf"(?:\*|{command('ast star dagger')})"
_STAR = re.compile(rf"\^\s*+(?:{_STAR_SIGN}|\{{(?:\s*+{_STAR_SIGN})++\s*+\}})|{command('ast star')}")
_TERM = r"\s*+(?:\{\s*+([-+−]?[\d.]++)\s*+\}|(\d))"
_FRACTION = re.compile(command("[dtcs]?frac nicefrac") + _TERM + _TERM)
_OVER = re.compile(rf"\{{{_TERM}\s*+\\over{_TERM}\s*+\}}|\{{\s*+(-?[\d.]++)\s*+\\over\s*+([\d.]++)\s*+\}}")
_DECIMAL_COMMA = re.compile(r"(?<=\d)\{,\}(?!\d{3}(?!\d))|(?<=(?<!\d)0)\{,\}")
_THIN_THOUSANDS = re.compile(r"(?<![\d.])\d{1,3}(?:(?:\\,|,\\!)\d{3})++(?!\d)")
_SYMBOLS = {"textminus": "-", "backslash": "\\", "textbackslash": "\\", "diagdown": "\\", "times": "×"}

_BOUNDARY = "\0"
"""Marks where markup was removed, so that `0.\\overline{3}` and `2\\frac12` do not become other numbers."""
_BOUNDARY_IN_NUMBER = re.compile(rf"(?<=[\d.])\s*+{_BOUNDARY}[\s{_BOUNDARY}]*+(?=\.?\d)")

_COMMENT = re.compile(r"\\[\\%]|(%[^\n]*+)")
_NOT_TYPESET = re.compile(
    r"\A.*?\\begin\{document\}|\\end\{document\}.*+"
    r"|\\begin\{comment\}.*?(?:\\end\{comment\}|\Z)|\\iffalse\b.*?(?:\\fi\b|\Z)",
    re.DOTALL,
)
_DEFINITION = re.compile(
    rf"{command('newcommand renewcommand providecommand def')}\*?\s*+\{{?\\(?P<name>[A-Za-z]++)\}}?"
    rf"(?:#\d)*+{OPTIONS}\s*+(?P<body>{GROUP})|{command('usepackage documentclass')}{OPTIONS}{ARGUMENT}"
)


def line_ends(match: re.Match[str]) -> str:
    """Return only the line ends of a match, to remove text while later lines keep their numbers."""
    return "\n" * match[0].count("\n")


def document_body(text: str) -> str:
    """Remove the comments, the preamble and the definitions of macros.

    A macro that only emphasises its argument, as authors mark best responses, is replaced by `\\underline`.
    """
    text = _COMMENT.sub(_without_comment, text.replace("&amp;", "&").replace(_BOUNDARY, "\ufffd"))
    emphasis = [
        each["name"] for each in _DEFINITION.finditer(text) if plain_text(each["body"] or "") in ("#1", "#1*")
    ]
    text = _DEFINITION.sub(line_ends, _NOT_TYPESET.sub(line_ends, text))
    return re.sub(command(" ".join(emphasis)), r"\\underline", text) if emphasis else text


def _without_comment(match: re.Match[str]) -> str:
    if not match[1]:
        return match[0]
    text, start = match.string, match.start()
    if text[start - 1 : start].isdigit() and re.search(r"&|\\\\", match[1]):
        cause = "this % could mean per cent or start a comment; remove it, or put a space before a comment"
        raise error_at(line_of(text, start), cause)
    return ""


def plain_text(source: str) -> str:
    """Return the text without markup, with `\\frac{1}{2}` as 1/2. Unknown commands stay."""
    if source.strip().removeprefix("-").isdigit():  # The common case, which keeps large tables quick.
        return source.strip()
    text = _THIN_THOUSANDS.sub(lambda match: re.sub(r"\D", "", match[0]), source)
    text = _STAR.sub("*", _DECIMAL_COMMA.sub(".", text))
    text = _OVER.sub(_as_fraction, _FRACTION.sub(_as_fraction, text))
    text = re.sub(_SPACES, " ", _LAYOUT.sub(_BOUNDARY, text))
    text = _BOUNDARY_IN_NUMBER.sub("{}", re.sub(r"(?<!\\)[{}]", _BOUNDARY, text))
    text = re.sub(r"\\([A-Za-z]++|[&%$#_])", _symbol, text).replace(_BOUNDARY, "")
    return re.sub(r"(?:^|(?<=[(,;]))( ?[-+−]) (?=[\d.])", r"\1", " ".join(text.split()))


def _as_fraction(match: re.Match[str]) -> str:
    return _BOUNDARY + "/".join(filter(None, match.groups())) + _BOUNDARY


def _symbol(match: re.Match[str]) -> str:
    name = match[1]
    if not name.isalpha():
        return name
    case, letter = "CAPITAL" if name[0].isupper() else "SMALL", name.upper().replace("LAMBDA", "LAMDA")
    with suppress(KeyError):
        return _SYMBOLS.get(name) or unicodedata.lookup(f"GREEK {case} LETTER {letter}")
    return f"{match[0]} "
