"""For a player with two strategies: what each reply earns against each mixture, and the upper envelope."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.polytope import Polytope, rescaled, scale_of
from lhtui.views.equilibria import marks
from lhtui.views.pictures.shared import (
    IN_DOTS,
    Figure,
    corner_name,
    mark_points,
    placed,
    regions_of,
    tag,
    tag_facets,
    titled,
)
from lhtui.views.tableaux.step import PLAYERS
from lhtui.views.text import numbers, styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines

MOST_LINES = 8
"""With more replies than this, only the envelope is drawn."""
_LONGEST_TICK = 10
_UP = np.array([0.0, -DOTS_DOWN])
_PURE = np.eye(2)


class Envelope:
    """Payoffs are the game's own, not the shifted ones, mapped onto heights from 0 to 1."""

    def __init__(self, polytope: Polytope) -> None:
        payoffs = rescaled(polytope.payoffs) - 1
        heights = payoffs.T if polytope.side == P else payoffs
        shares = np.unique(np.concatenate(list(regions_of(polytope).values()))[:, 1])
        self.kinks = np.column_stack((1 - shares, shares))
        """The mixtures at which the best response changes, and the two ends."""
        self.has_lines = len(heights) <= MOST_LINES
        floor = 0.0 if self.has_lines else min(float((self.kinks @ heights.T).max(axis=1).min()), 0.99)
        self.heights: Floats = (heights - floor) / (1 - floor)
        """Of each reply, against each of the two strategies."""
        (low, span), (_, high) = scale_of(polytope.payoffs), polytope.payoffs.bounds
        ticks = {0: low + span * Fraction(floor), 1: high} if low < high else {0: low}
        self.ticks = {height: numbers.fraction_or_decimal(payoff) for height, payoff in ticks.items()}


_envelope_of = lru_cache(maxsize=4)(Envelope)


class _Frame:
    """Ticks go to its left, and tags above and to its right. Two rows below it hold names and labels."""

    def __init__(self, canvas: Canvas, envelope: Envelope) -> None:
        self._envelope = envelope
        self.ticks = {at: text for at, text in envelope.ticks.items() if len(text) <= _LONGEST_TICK}
        self.left = DOTS_ACROSS * (max(map(len, self.ticks.values()), default=0) + 1)
        self.right = max(self.left + 1, DOTS_ACROSS * (canvas.width - 5) - 1)
        self.top = DOTS_DOWN + 1
        self.bottom = max(self.top, DOTS_DOWN * (canvas.height - 1) - 2)

    def at(self, mixtures: Floats, heights: Floats) -> Floats:
        across = self.left + mixtures[:, 1] * (self.right - self.left)
        return np.column_stack((across, self.bottom - heights * (self.bottom - self.top)))

    def on_envelope(self, mixtures: Floats) -> Floats:
        return self.at(mixtures, (mixtures @ self._envelope.heights.T).max(axis=1))


def draw(figure: Figure, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """The replies' lines, the envelope, the path along it and its points, and last the tags."""
    envelope, canvas = _envelope_of(figure.sides[side]), Canvas(width, max(height - 1, 1))
    frame, trail = _Frame(canvas, envelope), np.reshape(figure.trail(side), (-1, 2))
    _draw_axes(figure, side, canvas, frame)
    for heights in envelope.heights if envelope.has_lines else ():
        start, end = frame.at(_PURE, heights)
        canvas.stroke(start, end, styles.MUTED, dotted=True)
    for here, there in pairwise(frame.on_envelope(envelope.kinks)):
        canvas.stroke(here, there, styles.STRONG)
    for here, there in pairwise(frame.on_envelope(_covered(trail, envelope.kinks))):
        canvas.stroke(here, there, styles.KEY)
    equilibria = placed(equilibria, frame.on_envelope)
    marks.shade_continua(canvas, equilibria, IN_DOTS)
    prior = frame.on_envelope(figure.prior(side)[None])[0] if figure.prior else None
    mark_points(canvas, equilibria, IN_DOTS, list(frame.on_envelope(trail)), prior)
    tag_facets(figure, side, canvas, frame.on_envelope, lambda _: _UP)
    if envelope.has_lines:
        _name_lines_below(
            figure, side, canvas, frame.at(_PURE[[1] * len(envelope.heights)], envelope.heights[:, 1])
        )
    marks.number_points(canvas, equilibria, IN_DOTS)
    against = "the belief" if figure.prior else figure.letter(side)
    return titled(f"{PLAYERS[1 - side]}'s payoff by {against}", canvas, is_at_origin=not len(trail))


def _covered(trail: Floats, kinks: Floats) -> Floats:
    """The stretch of mixtures that a trail has run over, with the kinks in it, from left to right."""
    if not len(trail):
        return trail
    shares = np.unique(kinks[:, 1].clip(trail[:, 1].min(), trail[:, 1].max()))
    return np.column_stack((1 - shares, shares))


def _draw_axes(figure: Figure, side: int, canvas: Canvas, frame: _Frame) -> None:
    feet, heads = frame.at(_PURE, np.zeros(2)), frame.at(_PURE, np.ones(2))
    for start, end in pairwise([heads[0], feet[0], feet[1], heads[1]]):
        canvas.stroke(start, end, styles.FRAME)
    for height, text in frame.ticks.items():
        level = (feet, heads)[height][0, 1]
        canvas.write(np.array([0, level]), text.rjust(frame.left // DOTS_ACROSS - 1), styles.MUTED)
    strategies = figure.sides[side].strategies
    for foot, own, other in zip(feet, strategies, reversed(strategies), strict=True):
        # A side of the frame has the label of the strategy that is not played there.
        name, (label, role) = corner_name(figure, side, own), tag(figure, [other])
        if figure.prior:
            canvas.write(foot - _UP, name, styles.STRONG)
        else:
            canvas.write_pieces(foot - _UP, (name, styles.STRONG), (f" {label}", role))


def _name_lines_below(figure: Figure, side: int, canvas: Canvas, ends: Floats) -> None:
    """At their right ends, the replies that are never best, and so have no tag on the envelope."""
    polytope = figure.sides[side]
    in_row: defaultdict[int, list[int]] = defaultdict(list)
    for label, end in zip(polytope.slacks, ends, strict=True):
        if label not in regions_of(polytope):
            in_row[canvas.cell(end)[1]].append(label)
    for row, labels in in_row.items():
        text, _ = tag(figure, labels)
        canvas.write_around(np.array([ends[0, 0] + 3 * DOTS_ACROSS, row * DOTS_DOWN]), text, styles.MUTED)
