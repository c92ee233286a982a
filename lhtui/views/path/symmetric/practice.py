"""Judging a guess at the coming pivot in the one polytope."""

import re

from lhtui.engine.paths.symmetric import complement, label_of
from lhtui.engine.pivoting.position import Variable
from lhtui.views.path.scene import Scene
from lhtui.views.path.symmetric.scene import size_of


def read(scene: Scene, answer: str) -> Variable | str:
    """The variable that is named, or what to type instead."""
    size = size_of(scene)
    match = re.fullmatch(r"([zw])[ _]?([0-9]{1,9})", answer.strip().lower())
    if not match or not 1 <= (label := int(match[2])) <= size:
        return f"Name a variable: z or w with a label from 1 to {size}."
    return scene.active.variable(label + size if match[1] == "z" else label)


def judge_entering(scene: Scene, answer: str) -> str | None:
    """Why the guess is wrong, or None if it is right."""
    guess, cursor, size = read(scene, answer), scene.moment.cursor, size_of(scene)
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
