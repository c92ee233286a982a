"""Source text goes in, and comes out without comments and prompts. Every line keeps its number."""

import re

_PROMPT = re.compile(
    r"^[ \t]*+(?:>{1,3}|(?:sage:|julia>|octave(?::\d+)?>)|(?:In ?|Out)\[\d+\](?://\w+)?(?::=|[:=])"
    r"|\.{3,4}:|\.\.\.(?= ++[^\s,])(?!.*\.\.\.))",
    re.MULTILINE,
)
_R_CONTINUATION = re.compile(r"^\+ ", re.MULTILINE)
_BLOCK_ENDS = {"(*": "*)", "/*": "*/", "#=": "=#", "%{": "%}"}
_OPERATOR = (
    r"\d//(?=[-+(\d]|\w\b(?! \w))"  # Julia's 7//2, without spaces and with them.
    r"|[\d)][ \t]*+//(?=[ \t]*+\(?-?[\d.]++\)?[ \t]*+(?:[-+*/^,;\])}#\d]|$))"
    r"|\][ \t]*+\.?//[ \t]*+-?[\d.]++[ \t;]*+$"
    r"|\}[ \t]*+//[ \t]*+(?!(?:MatrixForm|TableForm|Grid|N)\b)[A-Z]\w++[ \t;]*+$"  # Mathematica's postfix.
    r"|\d%(?=\d++\b|[,;\])}]|[ \t]++-?[\d.]++%|[ \t]*+$)"  # A percentage or a remainder.
    r"|\)[ \t]*+%(?:[*>/ox]%|%?[ \t]*+[\d.]++[ \t]*+$)"
)
"""Where the sign that starts a comment in one language computes in another."""
_MARK = re.compile(
    rf"(?P<kept>{_OPERATOR}|\"[^\"\n]{{0,80}}\"(?=[ \t]*+[,)]))"
    r"|(?P<block>\(\*(?=\s|\w++[ *])|/\*|#=(?!=)|%\{(?=[ \t]*+$))|(?:#|%|//|^[ \t]*+```).*",
    re.MULTILINE,
)


def is_transcript(text: str) -> bool:
    return bool(_PROMPT.search(text))


def bare_code(text: str) -> str:
    if text.startswith("> ") or "\n> " in text:
        text = _R_CONTINUATION.sub("", text)
    text = _PROMPT.sub("", text)
    if not any(sign in text for sign in ("#", "%", "//", "*", "```")):
        return text
    last_ends = {start: text.rfind(end) for start, end in _BLOCK_ENDS.items()}
    pieces, offset = [], 0
    while mark := _MARK.search(text, offset):
        pieces.append(text[offset : mark.start()])
        offset = mark.end()
        if mark["block"] and last_ends[mark[0]] >= offset:
            offset = text.index(_BLOCK_ENDS[mark[0]], offset) + 2
            pieces.append(" " + "\n" * text.count("\n", mark.start(), offset))
        elif mark["block"] in ("#=", "%{"):  # Never closed, so it is a comment of one line.
            line_end = text.find("\n", offset)
            offset = line_end if line_end >= 0 else len(text)
        elif mark["kept"] or mark["block"]:
            pieces.append(mark[0])
    return "".join(pieces) + text[offset:]
