"""A step of Lemke-Howson in the game's terms: what the players do, and whether they are in equilibrium."""

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.views.tableaux.step import Step
from lhtui.views.text.lines import shortened
from lhtui.views.text.strategies import PLAYER_NAMES

_LONGEST_NAME = 16


def strategy_name(game: Game, label: int) -> str:
    return shortened(game.name(label), _LONGEST_NAME) or f"strategy {label}"


def _name(step: Step, variable: int) -> str:
    """Name a variable's strategy. A reply gets its player's name too, if both players use that name."""
    game, side = step.game, step.cursor.side
    name = strategy_name(game, step.label_of(variable))
    is_reply = not step.one_polytope and variable in step.active.polytope.slacks
    is_shared = is_reply and game.name(variable) in (game.rows, game.columns)[side]
    return f"{PLAYER_NAMES[1 - side]}'s {name}" if is_shared else name


def describe_move(step: Step) -> str:
    """Say what the next pivot does to a player's mixed strategy, and to the best responses to it."""
    tableau, entering, leaving = step.active, step.cursor.entering, step.minimum.leaving
    strategies, player = tableau.polytope.strategies, PLAYER_NAMES[step.cursor.side]
    first, last = _name(step, entering), _name(step, leaving)
    if not tableau.value(leaving):
        obstacle = "has probability 0" if leaving in strategies else "is a best response too"
        mix = "the mix" if step.one_polytope else f"{player}'s mix"
        return f"This pivot has length 0: {last} {obstacle}, so {mix} stays."
    until = f"until {last} " + ("is no longer played" if leaving in strategies else "becomes a best response")
    if entering in strategies:
        starts = "Both players start" if step.one_polytope else f"{player} starts"
        return f"{starts} to play {first}, {until}."
    if tableau.support == [leaving]:
        return f"{player} stops playing {last}, and then plays nothing."
    shifts = "Both shift their mix" if step.one_polytope else f"{player} shifts its mix"
    return f"{shifts} {until}; {first} stops being {'a best response' if leaving in strategies else 'one'}."


def describe_early_equilibrium(step: Step) -> str:
    """Say why a path has not ended at an equilibrium, with a space after it. Other steps get nothing."""
    if not step.is_early_equilibrium:
        return ""
    label = step.cursor.dropped
    variables = [tableau.variable(label) for tableau in step.tableaux]
    if step.one_polytope:
        variables[P] = step.tableaux[Q].variable(label + step.game.shape[0])
    zero = next(each for each in variables if each.is_slack == (label in step.best_responses))
    subject = "z is" if step.one_polytope else "x and y are"
    path = "has not ended" if step.replay_state.next_attempt else "goes on"
    why = f"{zero} is basic at 0, so label {label} is missing"
    return f"{subject} already an equilibrium, but the path {path}: {why}. "
