"""The picture of what each response earns against a mix of two strategies, with the upper envelope."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.polytope import Polytope, rescaled, scale_of
from lhtui.views.equilibria import marks
from lhtui.views.pictures.data import PictureData
from lhtui.views.pictures.shared import (
    IDENTITY,
    mark_points,
    regions_of,
    tag_facets,
    to_canvas,
    with_title,
)
from lhtui.views.text import numbers, styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines
from lhtui.views.text.strategies import PLAYERS

_MAX_LINES = 8
"""With more responses than this, only the envelope is drawn."""
_MAX_TICK_LENGTH = 10
_UP = np.array([0.0, -DOTS_DOWN])
_PURE = np.eye(2)


class _Envelope:
    """The responses' payoffs, mapped onto heights from 0 to 1. The ticks show them without any shift."""

    def __init__(self, polytope: Polytope) -> None:
        payoffs = rescaled(polytope.payoffs) - 1
        heights = payoffs.T if polytope.side == P else payoffs
        shares = np.unique(np.concatenate(list(regions_of(polytope).values()))[:, 1])
        self.kinks = np.column_stack((1 - shares, shares))
        """The mixed strategies at which the best response changes, and the two ends."""
        self.has_lines = len(heights) <= _MAX_LINES
        floor = 0.0 if self.has_lines else min(float((self.kinks @ heights.T).max(axis=1).min()), 0.99)
        self.heights: Floats = (heights - floor) / (1 - floor)
        """The height of each response against each of the two strategies."""
        (low, span), (_, high) = scale_of(polytope.payoffs), polytope.payoffs.bounds
        ticks = {0: low + span * Fraction(floor), 1: high} if low < high else {0: low}
        self.ticks = {height: numbers.fraction_or_decimal(payoff) for height, payoff in ticks.items()}


_envelope_of = lru_cache(maxsize=4)(_Envelope)


class _Frame:
    """The plot's rectangle on a canvas, with room for ticks on its left, tags above and names below."""

    def __init__(self, canvas: Canvas, envelope: _Envelope) -> None:
        self._envelope = envelope
        self.ticks = {at: text for at, text in envelope.ticks.items() if len(text) <= _MAX_TICK_LENGTH}
        self.left = DOTS_ACROSS * (max(map(len, self.ticks.values()), default=0) + 1)
        self.right = max(self.left + 1, DOTS_ACROSS * (canvas.width - 5) - 1)
        self.top = DOTS_DOWN + 1
        self.bottom = max(self.top, DOTS_DOWN * (canvas.height - 2) - 2)

    def at(self, mixed: Floats, heights: Floats) -> Floats:
        across = self.left + mixed[:, 1] * (self.right - self.left)
        return np.column_stack((across, self.bottom - heights * (self.bottom - self.top)))

    def on_envelope(self, mixed: Floats) -> Floats:
        return self.at(mixed, (mixed @ self._envelope.heights.T).max(axis=1))


def draw(data: PictureData, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """Draw the responses' lines, the envelope, the path along it with its points, and last the tags."""
    envelope, canvas = _envelope_of(data.sides[side]), Canvas(width, max(height - 1, 1))
    frame, trail = _Frame(canvas, envelope), np.reshape(data.trail(side), (-1, 2))
    _draw_axes(data, side, canvas, frame)
    for heights in envelope.heights if envelope.has_lines else ():
        start, end = frame.at(_PURE, heights)
        canvas.stroke(start, end, styles.MUTED, dotted=True)
    for here, there in pairwise(frame.on_envelope(envelope.kinks)):
        canvas.stroke(here, there, styles.STRONG)
    for here, there in pairwise(frame.on_envelope(_covered(trail, envelope.kinks))):
        canvas.stroke(here, there, styles.KEY)
    equilibria = to_canvas(equilibria, frame.on_envelope)
    marks.shade_continua(canvas, equilibria, IDENTITY)
    prior = frame.on_envelope(data.prior(side)[None])[0] if data.prior else None
    mark_points(canvas, equilibria, IDENTITY, list(frame.on_envelope(trail)), prior)
    tag_facets(data, side, canvas, frame.on_envelope, lambda _: _UP)
    if envelope.has_lines:
        right_ends = frame.at(_PURE[[1] * len(envelope.heights)], envelope.heights[:, 1])
        _tag_lines_below(data, side, canvas, right_ends)
    marks.number_points(canvas, equilibria, IDENTITY)
    title = f"payoffs against {'the belief' if data.prior else data.letter(side)}"
    return with_title(canvas, f"{PLAYERS[1 - side]}'s {title}", title, "payoffs")


def _covered(trail: Floats, kinks: Floats) -> Floats:
    """Return the ends of the interval that a trail has covered and the kinks in it, from left to right."""
    if not len(trail):
        return trail
    shares = np.unique(kinks[:, 1].clip(trail[:, 1].min(), trail[:, 1].max()))
    return np.column_stack((1 - shares, shares))


def _draw_axes(data: PictureData, side: int, canvas: Canvas, frame: _Frame) -> None:
    bottoms, tops = frame.at(_PURE, np.zeros(2)), frame.at(_PURE, np.ones(2))
    for start, end in pairwise([tops[0], bottoms[0], bottoms[1], tops[1]]):
        canvas.stroke(start, end, styles.FRAME)
    for height, text in frame.ticks.items():
        level = (bottoms, tops)[height][0, 1]
        canvas.write(np.array([0, level]), text.rjust(frame.left // DOTS_ACROSS - 1), styles.MUTED)
    strategies = data.sides[side].strategies
    for bottom, own, other in zip(bottoms, strategies, reversed(strategies), strict=True):
        canvas.write(bottom - _UP, data.corner_name(side, own), styles.STRONG)
        canvas.write(bottom - 2 * _UP, *data.unplayed_tag(side, other))


def _tag_lines_below(data: PictureData, side: int, canvas: Canvas, ends: Floats) -> None:
    """Tag the right ends of the lines that are never best, and so have no tag on the envelope."""
    polytope = data.sides[side]
    in_row: defaultdict[int, list[int]] = defaultdict(list)
    for label, end in zip(polytope.slacks, ends, strict=True):
        if label not in regions_of(polytope):
            in_row[canvas.cell(end)[1]].append(label)
    for row, labels in in_row.items():
        text, _ = data.tag(labels)
        canvas.write_around(np.array([ends[0, 0] + 3 * DOTS_ACROSS, row * DOTS_DOWN]), text, styles.MUTED)
