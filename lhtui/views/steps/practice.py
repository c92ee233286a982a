"""Judging a guess at the coming pivot. Each function returns why it is wrong, or None if it is right."""

import re
from collections.abc import Callable

from lhtui.engine.pivoting.basis import Variable, has_label
from lhtui.views.tableaux.step import SIDES, Step
from lhtui.views.tableaux.ties import BASIC_COLUMN_HINT
from lhtui.views.text import numbers


def _read(scene: Step, answer: str) -> Variable | str:
    """The variable that is named, or what to type instead."""
    m, last = scene.game.shape[0], len(scene.game.labels)
    if match := re.fullmatch(r"([xsry])[ _]?([0-9]{1,9})", answer.strip().lower()):
        named = Variable(match[1], int(match[2]))
        if 1 <= named.label <= last and scene.tableaux[named.side].variable(named.label) == named:
            return named
    return (
        f"Name a variable: x or r with a label from 1 to {m}, or y or s with a label from {m + 1} to {last}."
    )


def judge_entering(scene: Step, answer: str) -> str | None:
    """Right is the variable of the duplicate label that has not just left, or at first the dropped one."""
    guess, cursor = _read(scene, answer), scene.replay_state.cursor
    if isinstance(guess, str):
        return guess
    if guess == scene.entering:
        return None
    if not has_label(cursor.position, guess.side, guess.label, scene.game.shape[0]):
        return (
            f"{guess} is basic already: it stands on the left of {SIDES[guess.side]}. "
            "Only a variable that has no row can enter."
        )
    if guess.label == cursor.entering:
        return (
            f"{guess} has just left, so its entering would walk back. "
            f"The other variable with label {guess.label} enters."
        )
    aim = (
        f"the duplicate label, {cursor.entering}"
        if cursor.steps
        else f"label {cursor.entering}, which is dropped"
    )
    return f"If {guess} entered, label {guess.label} would be lost. The only label to give up is {aim}."


def judge_leaving(
    scene: Step, answer: str, read: Callable[[Step, str], Variable | str] = _read
) -> str | None:
    """Right is the row with the least ratio that wins any tie."""
    guess, tableau, entering = read(scene, answer), scene.active, scene.replay_state.cursor.entering
    if isinstance(guess, str):
        return guess
    if guess.side != tableau.polytope.side:
        return (
            f"{guess} belongs to {SIDES[guess.side]}, but a pivot stays in the tableau of {scene.entering}."
        )
    if guess.label not in tableau.rows:
        return f"{guess} is nonbasic, so it is 0 already. Only a row's variable can leave."
    test, ratio = scene.test, tableau.ratio(guess.label, entering)
    if guess.label == test.leaving:
        return None
    if ratio is None:
        formatted = scene.formatted(guess.side)
        entry = formatted.entry(guess.label, entering)
        shown = numbers.payoff(entry) if formatted.is_integer else numbers.fraction_or_decimal(entry)
        word, sign = ("coefficient", "negative") if formatted.is_dictionary else ("entry", "positive")
        return (
            f"{guess} does not fall as {scene.entering} grows: its {word} is {shown}. "
            f"Look at the {sign} ones."
        )
    if guess.label in scene.tied:
        return (
            f"{guess} ties for the least ratio, but loses by the lexicographic rule. "
            "Compare the tied rows in each slack's column, in label order, divided by the entering column: "
            f"the least wins. {BASIC_COLUMN_HINT}"
        )
    return (
        f"{guess} reaches 0 when {scene.entering} is {numbers.fraction_or_decimal(ratio)}, "
        "but another row reaches 0 sooner."
    )
