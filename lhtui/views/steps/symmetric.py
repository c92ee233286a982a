"""The method `symmetric`, step by step."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import LABEL
from lhtui.engine.methods.symmetric import SymmetricPath, complement, label_of, symmetric_variable
from lhtui.engine.pivoting.basis import Basis, P, Q, Variable
from lhtui.engine.stepping.replay import Replay, RunSpec, SymmetricReplay
from lhtui.engine.stepping.tableau import TALL, Tableau, TallTableau
from lhtui.views import pictures
from lhtui.views.steps.labels import roles, summary
from lhtui.views.steps.lemke_howson import LemkeHowsonPresenter, LemkeHowsonView, count_played
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.practice import judge_leaving
from lhtui.views.steps.progress import step_number, steps_shown, with_remarks
from lhtui.views.steps.sentences import describe_pivot, format_mixed_strategy
from lhtui.views.steps.view import DocumentTable, Extent
from lhtui.views.tableaux import excerpts, render
from lhtui.views.tableaux.step import Revealed, Step, TableauCache
from lhtui.views.tableaux.ties import explain_unlabelled_responses
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, headings, line, shortened, table, window

# A step in the one polytope. Both sides of its scene are Q, with the variables called z and w.


class SymmetricTableau(Tableau):
    def variable(self, label: int) -> Variable:
        return symmetric_variable(label, len(self.polytope.slacks))


class _TallSymmetricTableau(SymmetricTableau, TallTableau):
    pass


class SymmetricScene(Step):
    @property
    def duplicate(self) -> int | None:
        return (
            None
            if self.replay_state.at_equilibrium
            else label_of(self.replay_state.cursor.entering, size_of(self))
        )


class SymmetricStage(TableauCache):
    scene_kind = SymmetricScene

    def _tableau(self, side: int, basis: Basis, exact: bool) -> Tableau:
        polytope = self.sides[Q]
        kind = _TallSymmetricTableau if len(polytope.slacks) > TALL else SymmetricTableau
        return kind(polytope, basis, exact=exact)


def size_of(scene: Step) -> int:
    return scene.game.shape[0]


def mixed_by_label(scene: Step) -> dict[int, Number]:
    """z, scaled to sum to 1."""
    return {label_of(variable, size_of(scene)): share for variable, share in scene.active.mixed.items()}


# The slides of `symmetric`. The strategies stand in P's pane, and the one tableau in Q's.


NAME = "Tableau"
"""It is the only one, so it needs no letter."""


class SymmetricView(LemkeHowsonView):
    result_remark = ""

    def sentence(self, *, brief: bool = False) -> Text:
        return explain(self.scene, brief=brief)

    def mistake(self, answer: str) -> str | None:
        if self.revealed is Revealed.NOTHING:
            return judge_entering(self.scene, answer)
        return judge_leaving(self.scene, answer, read)

    def status(self, width: int, height: int) -> Drawing:
        return _draw_labels(self.scene, width, height)

    def play(self) -> MarkedPayoffs:
        scene, size = self.scene, size_of(self.scene)
        best = scene.best_responses | {label + size for label in scene.best_responses}
        mixed = [mixed_by_label(scene), scene.active.mixed]
        special = {each: role for label, role in roles(scene).items() for each in (label, label + size)}
        newest = None if self.ended else natural_focus(scene) + 1
        return MarkedPayoffs(self.game, mixed, best, special, newest, one_polytope=True)

    def side_name(self, side: int) -> str:
        return "Strategies" if side == P else NAME

    def side_remarks(self, side: int) -> list[str]:
        return ["of both players"] if side == P else self._remarks(Q, usual="w = 1 - Az")

    def side(self, side: int, width: int, height: int, cursor: tuple[int, int] | None, **how: Any) -> Drawing:
        if side == P:
            return draw_strategies(self.scene, width, height, cursor[0] if cursor else None)
        return super().side(side, width, height, cursor, **how)

    def side_extent(self, side: int) -> Extent:
        if side == P:
            return Extent(size_of(self.scene), 1, (natural_focus(self.scene), 0))
        return super().side_extent(side)

    def progress(self, width: int, height: int, back: int) -> Drawing:
        return _draw_pivots(self.scene, width, height, back)

    def picture_data(self) -> pictures.Figure:
        return super().picture_data()._replace(titles=["z, which both play"] * 2, one_polytope=True)

    def _support_size(self, step: int) -> int:
        """Both players', as in a result."""
        return 2 * count_played(self._stage.sides[Q], self.scene.replay.replay_state(step).cursor.position[Q])

    def starting_basis(self) -> Basis:
        """P is the same polytope as Q, so the end's basis is a vertex of both."""
        return self.scene.replay_state.cursor.position[Q]

    def tables(self, width: int) -> Iterator[DocumentTable]:
        table = render.as_table(self.scene, Q, width)
        yield table._replace(caption=NAME + table.caption.removeprefix("Q"))

    def _tableaux_as_fields(self) -> dict[str, Any]:
        return {"Z": render.as_fields(self.scene, Q)}


class SymmetricPresenter(LemkeHowsonPresenter):
    is_always_exact = True
    stage_kind, slide_kind = SymmetricStage, SymmetricView

    def __init__(self, game: Game) -> None:
        super().__init__(game)
        self._game = game
        self._own_paths: dict[int, SymmetricPath] = {}

    @staticmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        size = game.shape[0]
        return (
            f"Lemke-Howson in one polytope on a symmetric {size}×{size} game: drop {run_spec.solver[LABEL]}. "
            "The tableau starts as w = 1 - Az, and z has label k when z or w of that label is nonbasic."
        )

    def replay(self, run_spec: RunSpec) -> Replay:
        label = run_spec.solver[LABEL]
        if label not in self._own_paths:
            self._own_paths[label] = SymmetricPath(self._game, label)
        return SymmetricReplay(self._paths, self._labels, run_spec, self._own_paths[label])


# Which labels z has, and why.


_HEADINGS = ("label", "z = 0", "w = 0")
_LONGEST_NAME = 12


def _nonbasic(scene: Step, label: int) -> tuple[bool, bool]:
    """Whether its z is, and whether its w is."""
    basis = scene.replay_state.cursor.position[0]
    return label + size_of(scene) not in basis, label in basis


def _most_telling(scene: Step, count: int) -> list[int]:
    """The labels of the coming pivot, then those that have moved since the origin, then the rest."""
    size, cursor = size_of(scene), scene.replay_state.cursor
    coming = [] if cursor.ended else [cursor.dropped, label_of(cursor.entering, size)]
    moved = sorted(label_of(variable, size) for variable in cursor.position[0])
    return excerpts.first_distinct(chain(coming, moved, range(1, size + 1)), count)


def _draw_labels(scene: Step, width: int, height: int) -> Drawing:
    size, special = size_of(scene), roles(scene)
    cell = max(len(str(size)), 2) + 1
    shown = _most_telling(scene, max(2, (width - len(_HEADINGS[0])) // cell))
    rows: list[Text] = [line((heading, styles.MUTED)) for heading in _HEADINGS]
    for label in shown:
        role = special.get(label, styles.PLAIN)
        rows[0].append(str(label).rjust(cell), role)
        lacking = "○" if label == scene.missing else "·", role or styles.MUTED
        for row, has_label in zip(rows[1:], _nonbasic(scene, label), strict=True):
            mark, style = ("●", role) if has_label else lacking
            row.append(mark.rjust(cell), style)
    note = f"{len(shown)} of {size} labels" if len(shown) < size else ""
    return Drawing([*rows[: height - 1], summary(scene)], note)


def natural_focus(scene: Step) -> int:
    return label_of(scene.replay_state.cursor.entering, size_of(scene)) - 1


def draw_strategies(scene: Step, width: int, height: int, focus: int | None) -> Drawing:
    """Each strategy's share of z, and what gives z its label. A narrow pane leaves out the names."""
    size, special, mixed = size_of(scene), roles(scene), mixed_by_label(scene)
    shown: Sequence[int] = [label - 1 for label in _most_telling(scene, max(height - 1, 1))]
    if focus is not None:
        shown = window(size, focus, height - 1)
    shares = dict(zip(mixed, numbers.in_one_notation(mixed.values()), strict=True))
    rows: list[list[Piece]] = [headings("", "", "share", "its label")]
    for label in (at + 1 for at in shown):
        role = special.get(label, styles.PLAIN)
        number = str(label), styles.CURSOR if label - 1 == focus else role
        name = shortened(scene.game.name(label), _LONGEST_NAME)
        rows.append([number, name, shares.get(label, "0"), (_reason(*_nonbasic(scene, label)), role)])
    lines = table(rows, "><><")
    if max(row.cell_len for row in lines) > width or not scene.game.rows:
        lines = table([[number, *rest] for number, _, *rest in rows], ">><")
    return Drawing(lines, excerpts.shown_note("rows", shown, size))


def _reason(z_is_nonbasic: bool, w_is_nonbasic: bool) -> str:
    if z_is_nonbasic:
        return "● duplicate" if w_is_nonbasic else "● unplayed"
    return "● best response" if w_is_nonbasic else "○ missing"


# Why the next pivot in the one polytope is forced, and what has been found.


def explain(scene: Step, *, brief: bool = False) -> Text:
    cursor = scene.replay_state.cursor
    if cursor.ended:
        return _end(scene)
    if scene.entering is None:
        return line(_cause(scene), ". In so large a game, finding the coming pivot takes a moment.")
    if scene.revealed is Revealed.NOTHING:
        return line(_cause(scene), ". Which variable enters?")
    so = ", so its complement " if cursor.steps else ", so "
    enters = line(_cause(scene), so, (str(scene.entering), styles.ENTERING), " enters. ")
    if scene.revealed is Revealed.ENTERING_ONLY:
        return line(enters, "Which variable leaves?")
    ends = label_of(scene.test.leaving, size_of(scene)) == cursor.dropped
    return line(enters, describe_pivot(scene, ends=ends, brief=brief))


def _cause(scene: Step) -> Text:
    if not scene.replay_state.step:
        return line((f"Label {scene.replay_state.cursor.dropped}", styles.MISSING), " is dropped at z = 0")
    left = scene.replay.pivot(scene.replay_state.step).leaving
    return line((f"Label {scene.duplicate}", styles.DUPLICATE), f" is duplicate: {left} has just left")


def _end(scene: Step) -> Text:
    strategy = format_mixed_strategy(scene.game, P, mixed_by_label(scene), 3).replace("x = ", "x = y = ")
    earned = numbers.payoff(scene.active.best_payoff())
    return line(
        ("Symmetric Nash equilibrium: ", styles.GOOD),
        f"both play z, scaled to sum to 1, and earn {earned}. ",
        (strategy, styles.STRONG),
        ".",
    )


# The pivots so far in the one polytope.


def _draw_pivots(scene: Step, width: int, height: int, back: int) -> Drawing:
    shown, hidden = steps_shown(scene.replay_state.step, height, back)
    pivots = Drawing([_pivot_line(scene, number) for number in shown], hidden)
    remark = explain_unlabelled_responses(scene.active, scene.best_responses, "z")
    return with_remarks(pivots, [remark] if remark else [], width, height)


def _pivot_line(scene: Step, number: int) -> Text:
    start = step_number(number, scene.replay_state.step)
    if number == 0:
        return line(start, "z = 0, which has every label")
    pivot = scene.replay.pivot(number)
    picked = label_of(pivot.leaving.label, size_of(scene))
    return line(
        start,
        (f"drop {pivot.dropped}: ", styles.MISSING) if number == 1 else "",
        (str(pivot.entering), styles.IN_COLUMN),
        " enters, ",
        (str(pivot.leaving), styles.IN_ROW),
        f" leaves, picks up {picked}",
        (", the end", styles.GOOD) if picked == pivot.dropped else "",
    )


# Judging a guess at the coming pivot in the one polytope.


def read(scene: Step, answer: str) -> Variable | str:
    """The variable that is named, or what to type instead."""
    size = size_of(scene)
    match = re.fullmatch(r"([zw])[ _]?([0-9]{1,9})", answer.strip().lower())
    if not match or not 1 <= (label := int(match[2])) <= size:
        return f"Name a variable: z or w with a label from 1 to {size}."
    return scene.active.variable(label + size if match[1] == "z" else label)


def judge_entering(scene: Step, answer: str) -> str | None:
    """Why the guess is wrong, or None if it is right."""
    guess, cursor, size = read(scene, answer), scene.replay_state.cursor, size_of(scene)
    if isinstance(guess, str):
        return guess
    if guess.label == cursor.entering:
        return None
    if guess.label in scene.active.rows:
        return f"{guess} is basic already. Only a nonbasic variable can enter."
    if guess.label == complement(cursor.entering, size):
        return f"{guess} has just left, so its entering would walk back. Its complement enters."
    aim = (
        f"the duplicate label, {scene.duplicate}"
        if cursor.steps
        else f"label {cursor.dropped}, which is dropped"
    )
    lost = label_of(guess.label, size)
    return f"If {guess} entered, label {lost} would be lost. The only label to give up is {aim}."
