"""Why the next pivot in the one polytope is forced, and what has been found."""

from rich.text import Text

from lhtui.engine.paths.symmetric import label_of
from lhtui.engine.pivoting.position import P
from lhtui.views.path.scene import Revealed, Scene
from lhtui.views.path.sentences import describe_pivot, mixed_strategy
from lhtui.views.path.symmetric.scene import mixed_by_label, size_of
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import line


def explain(scene: Scene, *, brief: bool = False) -> Text:
    cursor = scene.moment.cursor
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


def _cause(scene: Scene) -> Text:
    if not scene.moment.step:
        return line((f"Label {scene.moment.cursor.dropped}", styles.MISSING), " is dropped at z = 0")
    left = scene.journey.pivot(scene.moment.step).leaving
    return line((f"Label {scene.duplicate}", styles.DUPLICATE), f" is duplicate: {left} has just left")


def _end(scene: Scene) -> Text:
    strategy = mixed_strategy(scene.game, P, mixed_by_label(scene), 3).replace("x = ", "x = y = ")
    earned = numbers.payoff(scene.active.best_payoff())
    return line(
        ("Symmetric Nash equilibrium: ", styles.GOOD),
        f"both play z, scaled to sum to 1, and earn {earned}. ",
        (strategy, styles.STRONG),
        ".",
    )
