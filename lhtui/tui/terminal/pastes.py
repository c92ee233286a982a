"""Telling pastes from keys, however a slow link cuts them up.

A terminal sends a marker before and after a paste. Textual's parser waits only 100 ms for the rest of a
marker, and takes an escape sequence in a paste for keys. So it is given only what was typed.
"""

import re
from collections.abc import Iterator

from textual import events

ESC, START, END = "\x1b", "\x1b[200~", "\x1b[201~"
PAUSE = 0.1
"""Seconds of silence that set a key apart from what came before it."""
PASTE_TIMEOUT = 2.0
"""Seconds to wait for more of a paste."""

_MARKER = re.compile(r"\x1b\[20[01]~")
_PART_OF_MARKER = re.compile(r"\x1b(\[(2(0[01]?)?)?)?\Z")
_NOT_TEXT = re.compile(
    r"""\x1b\[ [0-?]* (?: [ -/]*[@-~] | (?=\x1b) | \Z )   # colours, cursor movements, most keys
      | \x1b[]PX^_] [^\a\x1b\r\n]* (?: \a | \x1b\\ | \Z )  # links, titles
      | \x1b (?: [()*+][0-~]? | O[A-Z] | [78=>A-Za-z\\] )?
      | \0""",
    re.VERBOSE,
)

InputPiece = str | events.Key | events.Paste
"""A string is what was typed, and is still to be parsed."""


class PartOfPaste(events.Paste):
    """The new text of a paste that has stalled, with the whole text so far."""

    def __init__(self, text: str, whole: str, *, has_ended: bool) -> None:
        super().__init__(text)
        self.whole, self.has_ended = whole, has_ended
        self.is_first = text == whole


def _text_of(pasted: str) -> str:
    return _NOT_TEXT.sub("", pasted)


def _cut_before_part_of_marker(data: str) -> tuple[str, str]:
    cut = part.start() if (part := _PART_OF_MARKER.search(data)) else len(data)
    return data[:cut], data[cut:]


class _OpenPaste:
    """A paste whose end marker has not come."""

    def __init__(self, now: float) -> None:
        self.last_growth = now
        self.lone_keys = ""
        """Characters that came singly. They are text if the paste goes on, and keys if it does not."""
        self._parts: list[str] = []
        self._delivered = ""
        self._has_new_text = False

    def add(self, data: str, now: float) -> None:
        self._parts += self.lone_keys, data
        self.lone_keys, self.last_growth, self._has_new_text = "", now, True

    def deliver(self, *, has_ended: bool = False) -> Iterator[events.Paste]:
        if not self._has_new_text:
            return
        earlier, whole = self._delivered, _text_of("".join(self._parts))
        self._delivered, self._has_new_text = whole, False
        if rest := whole[len(earlier) :]:
            is_whole = has_ended and not earlier
            yield events.Paste(whole) if is_whole else PartOfPaste(rest, whole, has_ended=has_ended)


class PasteFinder:
    """Splits the terminal's input into typed text and pastes.

    A paste that stalls is delivered, but stays open: only its end marker or a lone key closes it.
    """

    def __init__(self) -> None:
        self._paste: _OpenPaste | None = None
        self._held = ""
        """What may be the beginning of a marker."""
        self._escape_sent = False
        self._last_input = 0.0
        self._burst = ""
        """What has come since the last pause, for as long as it could be one key."""
        self._streaming = False
        """Whether more has come since the last pause than one key could send."""

    def feed(self, data: str, now: float) -> Iterator[InputPiece]:
        if now - self._last_input > PAUSE:
            self._release_held(data)
            self._burst, self._streaming = "", False
        self._last_input = now
        data, self._held = _cut_before_part_of_marker(self._held + data)
        *parts, last = _MARKER.split(data)
        markers = _MARKER.findall(data)
        for part, marker, following in zip(parts, markers, [*markers[1:], None], strict=False):
            yield from self._take(part, now)
            if not (marker == following == END):  # Of two ends, the first was itself pasted.
                yield from self._take_marker(marker, now)
        yield from self._take(last, now)

    def tick(self, now: float) -> Iterator[InputPiece]:
        """Deliver what has waited long enough. Call this when no input has come."""
        if now - self._last_input <= PAUSE:
            return
        if (paste := self._paste) and now - paste.last_growth > PASTE_TIMEOUT:
            yield from paste.deliver()
            if paste.lone_keys or (self._held == ESC and not self._streaming):
                self._paste = None
                yield from self._typed(paste.lone_keys)
        if self._paste:
            return
        if self._held == ESC and not self._escape_sent:  # It stays held, in case a marker follows after all.
            self._escape_sent = True
            yield events.Key("escape", ESC)
        elif self._escape_sent and self._held != ESC and now - self._last_input > PASTE_TIMEOUT:
            held, self._held = self._held, ""
            yield from self._typed(held)

    def _release_held(self, following: str) -> None:
        """Release held characters that were no marker after all, so that they swallow no later key."""
        joined = self._held + following
        if not (paste := self._paste) or _MARKER.match(joined) or _PART_OF_MARKER.match(joined):
            return
        held, self._held = self._held, ""
        if self._streaming:
            paste.add(held, paste.last_growth)
        else:
            paste.lone_keys += held

    def _take(self, data: str, now: float) -> Iterator[InputPiece]:
        if not self._paste:
            yield from self._typed(data)
            return
        if not self._streaming:
            self._burst += data
            self._streaming = len(_text_of(self._burst)) > 1
        if self._streaming:
            self._paste.add(data, now)
        else:
            self._paste.lone_keys += data

    def _take_marker(self, marker: str, now: float) -> Iterator[InputPiece]:
        paste, self._escape_sent = self._paste, False
        if marker == END:
            self._paste = None
            if paste:
                paste.add("", now)
                yield from paste.deliver(has_ended=True)
        elif not (paste and self._streaming):  # In mid-stream, a start was itself pasted.
            if paste:
                yield from paste.deliver()
            self._paste, self._streaming = _OpenPaste(now), True

    def _typed(self, data: str) -> Iterator[str]:
        if data and self._escape_sent:
            data, self._escape_sent = data.removeprefix(ESC), False
        if data:
            yield data
