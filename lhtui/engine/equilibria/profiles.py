"""Reading a user's mixed strategies, from text or Python values, and how far each number may be rounded."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_fraction, format_exact, shortest_decimal
from lhtui.common.stopping import checkpoint
from lhtui.common.text import counted, listed, quoted
from lhtui.engine.games.game import Game

StrategyLike = str | int | Sequence[Any] | Mapping[Any, Any] | np.ndarray[Any, Any]

MAX_SUM_ERROR = Fraction(1, 20)
"""A sum that misses 1 by this much is a mistake, however few digits its terms have."""
COMPUTED_ERROR = Fraction(1, 10**9)
"""How far a long decimal may be off. The last digits of a computed number are not to be trusted."""


class GivenStrategy(NamedTuple):
    """One player's probabilities by label, as they were given. They add up to 1 within their rounding."""

    probabilities: dict[int, Fraction]
    tolerances: dict[int, Fraction]
    """How far each may be from the number that is meant: 0 unless it is a decimal."""

    @property
    def total(self) -> Fraction:
        return sum(self.probabilities.values(), Fraction(0))


def read_profile(game: Game, text: str) -> tuple[GivenStrategy, GivenStrategy]:
    """Read `ROW:COLUMN`. Names may contain colons, so every colon is tried as the one between the players."""
    readings, errors = [], []
    for colon in re.finditer(":", text):
        try:
            readings.append(read_strategies(game, text[: colon.start()], text[colon.end() :]))
        except GameError as error:
            errors.append(error)
    if len(readings) > 1:
        raise GameError(f"{quoted(text)} can be split at more than one colon; use labels in place of names")
    if readings:
        return readings[0]
    if len(errors) == 1 or (errors and any(":" in name for name in game.rows + game.columns)):
        raise errors[len(errors) // 2]
    m = game.shape[0]
    raise GameError(f"write the row player's strategy, one colon and the column player's, like 1:{m + 1}")


def read_strategies(game: Game, x: object, y: object) -> tuple[GivenStrategy, GivenStrategy]:
    rows, columns = _Reader(game, 0), _Reader(game, 1)
    try:
        return rows.read(x), columns.read(y)
    except GameError as error:
        try:
            rows.read(y), columns.read(x)
        except GameError:
            raise error from None
        raise GameError(f"{error}. The players seem to be swapped: the row player comes first") from None


class _Reader:
    """Reads one player's strategy. A name is preferred to a label or a list that is written alike."""

    def __init__(self, game: Game, side: int) -> None:
        m = game.shape[0]
        self._game, self._labels = game, (game.labels[:m], game.labels[m:])[side]
        self._player, self._letter = ("the row player", "the column player")[side], "xy"[side]
        self._named: dict[str, list[int]] = {}
        for label, name in zip(self._labels, (game.rows, game.columns)[side], strict=False):
            if name:
                self._named.setdefault(name.casefold(), []).append(label)

    def read(self, given: object) -> GivenStrategy:
        """Read the probabilities, and check that they add up to 1 within their rounding."""
        numbers: dict[int, tuple[Fraction, int | None]] = {}
        for label, value in self._entries(given):
            checkpoint()
            if label in numbers:
                raise GameError(f"{self._player}'s strategy {self._name(label)} is given twice")
            numbers[label] = self._probability(label, value)
        finest = max((places or 0 for _, places in numbers.values()), default=0)
        strategy = GivenStrategy({}, {})
        for label, (p, places) in numbers.items():
            # Beside 0.125, the decimal 0.5 stands for 0.50, and 0.0 for 0.000.
            implied = min(2, finest) if p else finest
            strategy.probabilities[label] = p
            strategy.tolerances[label] = _tolerance(0 if places is None else max(places, implied))
        total = strategy.total
        rounding = sum(strategy.tolerances[label] for label, p in strategy.probabilities.items() if p)
        if total != 1 and abs(total - 1) >= min(rounding * Fraction(2, 3), MAX_SUM_ERROR):
            shown = (
                f"{Decimal(total.numerator) / total.denominator:.12g}" if rounding else format_exact(total)
            )
            raise GameError(f"{self._player}'s probabilities add up to {shown}, not 1")
        return strategy

    def _name(self, label: int) -> str:
        return quoted(name) if (name := self._game.name(label)) else str(label)

    def _entries(self, given: Any) -> Iterator[tuple[int, object]]:
        """Each label that is mentioned, with its probability still unread."""
        if isinstance(given, str | int | np.integer):
            return self._text_entries(str(given).strip())
        # A pandas Series counts as a mapping if its index has names.
        if isinstance(given, Mapping) or (
            hasattr(given, "items") and isinstance(next(iter(given.keys()), 0), str)
        ):
            return ((self._label(str(key)), value) for key, value in given.items())
        if not isinstance(given, Sequence) and np.ndim(given) != 1:
            raise GameError(f"{self._player}'s strategy must be a list of probabilities, a dict or a name")
        if len(given) != len(self._labels):
            raise GameError(
                f"{self._player} has {counted(len(self._labels), 'strategy', 'strategies')}, but got "
                f"{counted(len(given), 'probability', 'probabilities')}; give one for each, zeros included"
            )
        return zip(self._labels, given, strict=True)

    def _text_entries(self, text: str) -> Iterator[tuple[int, object]]:
        if not text:
            raise GameError(f"{self._player}'s strategy is missing")
        if self._matches(text):
            return iter([(self._label(text), 1)])
        if bracketed := re.fullmatch(rf"(?:{self._letter} *= *)?[(\[](.*)[)\]]", text):
            return self._text_entries(bracketed[1].strip())
        words = re.split(r"\s*,\s*|(?<![/\s])\s+(?![/%\s])", text)
        is_list = "=" not in text and any(re.fullmatch(r"\W*\d[\d\W]*(e-?\d+)?", word) for word in words)
        if is_list and (len(words) > 1 or len(self._labels) == 1 or not text.isdigit()):
            return self._entries(words)
        return (
            self._named_entries(text.split(",")) if {"=", ","} & set(text) else iter([(self._label(text), 1)])
        )

    def _named_entries(self, pieces: list[str]) -> Iterator[tuple[int, object]]:
        """Read entries like `M=1/3`, each of which takes several pieces if its name contains commas."""
        most = 1 + max((name.count(",") for name in self._named), default=0)
        while pieces:
            splits = [",".join(pieces[:count]).rpartition("=") for count in range(most, 0, -1)]
            known = (split for split in splits if self._matches(split[0]) and "," not in split[2])
            name, equals, value = next(known, splits[-1])
            if not equals:
                self._label(value)
                raise GameError(f"{quoted(value)} needs a probability, like {value.strip()[:40]}=1/2")
            yield self._label(name), value
            del pieces[: name.count(",") + 1]

    def _matches(self, word: str) -> list[int]:
        """The labels that a word may stand for: by name, by name in any case, or as in `2` and `x2`."""
        word = word.strip()
        if alike := self._named.get(word.casefold()):
            return [label for label in alike if self._game.name(label) == word] or alike
        number = re.fullmatch(rf"{self._letter}?([0-9]{{1,9}})", word)
        return [int(number[1])] if number and int(number[1]) in self._labels else []

    def _label(self, word: str) -> int:
        matches, labels = self._matches(word), self._labels
        if len(matches) > 1:
            raise GameError(
                f"{self._player} has several strategies called {quoted(word)}; "
                f"give the label {listed(matches, conjunction='or')}"
            )
        if not matches:
            span = f"the labels {labels[0]} to {labels[-1]}" if len(labels) > 1 else f"the label {labels[0]}"
            names = f"{listed(labels, 6, format_item=self._name)}, or " if self._named else ""
            raise GameError(f"{self._player} has no strategy {quoted(word)}; choose from {names}{span}")
        return matches[0]

    def _probability(self, label: int, value: object) -> tuple[Fraction, int | None]:
        """A probability, and its number of decimal places. An integer or a fraction has None."""
        if isinstance(value, float | np.floating):
            if value in (0, 1):
                return Fraction(int(value)), 0
            written = shortest_decimal(value)
        else:
            written = str(value).strip() if isinstance(value, str | Decimal) else ""
        digits = written.removesuffix("%").strip()
        percent = 2 if digits != written else 0
        whose = f"{self._player}'s probability of {self._name(label)}"
        try:
            probability = as_fraction(digits or value) / 10**percent
        except GameError:
            raise GameError(
                f"{whose} is {quoted(str(value))}; write a number like 1/3, 0.25 or 25%"
            ) from None
        if probability < 0:
            raise GameError(f"{whose} is negative: {quoted(str(value))}")
        with suppress(ArithmeticError):  # A fraction is no Decimal.
            places = percent - int(Decimal(digits).as_tuple().exponent)
            if isinstance(value, np.floating):
                places = min(places, np.finfo(value.dtype).precision)
            return probability, places if places > 0 else None
        return probability, None


def _tolerance(places: int) -> Fraction:
    """Half a unit of the last place, or from two places on a little more: thirds are also written as 0.34."""
    if not places:
        return Fraction(0)
    return Fraction(1, 20) if places == 1 else max(Fraction(3, 4 * 10**places), COMPUTED_ERROR)
