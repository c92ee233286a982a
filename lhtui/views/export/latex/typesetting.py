"""Plain words as LaTeX. The numbers and variables among them become mathematics, and users' names do not."""

import re

_SPELLED = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "×": r"$\times$",
    "÷": r"$\div$",
    "·": r"$\cdot$",
    "−": "$-$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "→": r"$\to$",
    "ᵀ": r"$^{\top}$",
    "Σ": r"$\Sigma$",
    "…": r"\dots{}",
    "’": "'",
    "‘": "`{}",
    "“": "``",
    "”": "''",
    "–": "--",
    "—": "---",
}
# Braces keep these from forming ligatures, or from being read as an option of a line break.
_SPELLED |= {character: f"{{{character}}}" for character in "[]*<>`"}
_LATIN = re.compile("(?![ĦħĸĿŀŉŦŧ])[ -~À-ž]")

_PRIVATE_USE = 0xF0000
_MASKS = {code: _PRIVATE_USE + code for code in range(ord("!"), ord("~") + 1)}
_UNMASKS = {mask: code for code, mask in _MASKS.items()}

_MATHEMATICS = re.compile(
    r"""(?<![0-9A-Za-z'’.])(?:
        (?P<span>\d+-\d+)
      | (?P<letter>[rsw-z])(?P<index>\d+)
      | (?P<digits>-?\d+(?:\.\d+)?)e(?P<exponent>-?\d+)
      | -\d+(?:[./]\d+)? | -(?=[ ]) | 1-t | [PQt-z] | A[yz] | [AB](?=[ ][+=]|ᵀ|[ ]pays|[ ]the)
    )(?![0-9A-Za-z])""",
    re.VERBOSE,
)


def masked(name: str) -> str:
    """A name of the same width, in which `typeset` finds no mathematics, even if it is `x1` or `-2`."""
    return name.translate(_MASKS)


def escape(text: str) -> str:
    """All of it stays text."""
    # A NUL stands for the empty group that keeps two hyphens from becoming a dash.
    apart = re.sub("-(?=-)", "-\0", text.translate(_UNMASKS))
    return "".join(map(_escaped, apart)).replace("(U+0000)", "{}")


def _escaped(character: str) -> str:
    """A letter that pdflatex has no font for is given by its code."""
    if character in _SPELLED:
        return _SPELLED[character]
    return character if _LATIN.match(character) else f"(U+{ord(character):04X})"


def typeset(text: str) -> str:
    """With minus signs, subscripts and powers of ten. Any names in it must be `masked`."""
    pieces, done = [], 0
    for found in _MATHEMATICS.finditer(text):
        pieces += [escape(text[done : found.start()]), _mathematics(found)]
        done = found.end()
    return "".join([*pieces, escape(text[done:])])


def _mathematics(found: re.Match[str]) -> str:
    if found["span"]:
        return found["span"].replace("-", "--")
    if found["letter"]:
        return f"${found['letter']}_{{{found['index']}}}$"
    if found["exponent"]:
        return f"${found['digits']}\\cdot10^{{{found['exponent']}}}$"
    return f"${found[0]}$"
