"""Practice: checking the user's guess at the next pivot, and explaining why it is wrong."""

import re

from lhtui.engine.pivoting.basis import Variable, has_label
from lhtui.views.tableaux.step import Step
from lhtui.views.tableaux.ties import BASIC_COLUMN_HINT
from lhtui.views.text import numbers
from lhtui.views.text.strategies import SIDES


def _read(step: Step, answer: str) -> Variable | str:
    """Return the variable that an answer names, or else a message that says what to type."""
    m, last = step.game.shape[0], len(step.game.labels)
    if step.one_polytope:
        match = re.fullmatch(r"([zw])[ _]?([0-9]{1,9})", answer.strip().lower())
        if match and 1 <= (label := int(match[2])) <= m:
            return step.active.variable(label + m if match[1] == "z" else label)
        return f"Name a variable: z or w with a label from 1 to {m}."
    if match := re.fullmatch(r"([xsry])[ _]?([0-9]{1,9})", answer.strip().lower()):
        named = Variable(match[1], int(match[2]))
        if 1 <= named.label <= last and step.tableaux[named.side].variable(named.label) == named:
            return named
    return (
        f"Name a variable: x or r with a label from 1 to {m}, or y or s with a label from {m + 1} to {last}."
    )


def judge_entering(step: Step, answer: str) -> str | None:
    """Say why a guess at the entering variable is wrong, or return None if it is right."""
    guess, cursor, one_polytope = _read(step, answer), step.cursor, step.one_polytope
    if isinstance(guess, str):
        return guess
    if guess == step.entering:
        return None
    if not has_label(cursor.position, guess.side, guess.label, step.game.shape[0]):
        if one_polytope:
            return f"{guess} is basic already. Only a nonbasic variable can enter."
        return (
            f"{guess} is basic already: it stands on the left of {SIDES[guess.side]}. "
            "Only a variable that has no row can enter."
        )
    label, right = step.label_of(guess.label), step.label_of(cursor.entering)
    if label == right:
        other = "Its complement" if one_polytope else f"The other variable with label {label}"
        return f"{guess} has just left, so its entering would walk back. {other} enters."
    aim = f"the duplicate label, {right}" if cursor.steps else f"label {right}, which is dropped"
    return f"If {guess} entered, label {label} would be lost. The only label to give up is {aim}."


def judge_leaving(step: Step, answer: str) -> str | None:
    """Say why a guess at the leaving variable is wrong, or return None if it is right."""
    guess, tableau, entering = _read(step, answer), step.active, step.cursor.entering
    if isinstance(guess, str):
        return guess
    if guess.side != tableau.polytope.side:
        return f"{guess} belongs to {SIDES[guess.side]}, but a pivot stays in the tableau of {step.entering}."
    if guess.label not in tableau.rows:
        return f"{guess} is nonbasic, so it is 0 already. Only a row's variable can leave."
    ratio = tableau.ratio(guess.label, entering)
    if guess.label == step.minimum.leaving:
        return None
    if ratio is None:
        formatted = step.formatted(guess.side)
        entry = formatted.entry(guess.label, entering)
        shown = numbers.payoff(entry) if formatted.is_integer else numbers.fraction_or_decimal(entry)
        word, sign = ("coefficient", "negative") if formatted.is_dictionary else ("entry", "positive")
        return (
            f"{guess} does not fall as {step.entering} grows: its {word} is {shown}. Look at the {sign} ones."
        )
    if guess.label in step.tied:
        return (
            f"{guess} ties for the least ratio, but loses by the lexicographic rule. "
            "Compare the tied rows in each slack's column, in label order, divided by the entering column: "
            f"the least wins. {BASIC_COLUMN_HINT}"
        )
    return (
        f"{guess} reaches 0 when {step.entering} is {numbers.fraction_or_decimal(ratio)}, "
        "but another row reaches 0 sooner."
    )
