"""The one table of actions. The keys, the footer, the help, the palette and the manual all come from it.

Every key survives tmux. None is `[` or `A` to `H`, which is how arrow keys can arrive on a slow link.
In ASCII the arrows are shown as `<` and `>`, so those step too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from lhtui.common.errors import GameError
from lhtui.tui import help_pages
from lhtui.tui.commands import (
    browsing,
    checking,
    dominance,
    editing,
    learning,
    methods,
    opening,
    saving,
    stepping,
    sweep_export,
    sweeping,
)
from lhtui.tui.model.explorer import STEP, Explorer, Hint
from lhtui.tui.model.requests import AppRequest, Menu, MenuItem, Page
from lhtui.tui.panes import equilibria, path, step
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import SWEEP
from lhtui.views.steps.registry import is_steppable

_ARROWS = {"left": "←", "right": "→", "up": "↑", "down": "↓"}
_KEY_NAMES = _ARROWS | {"pageup": "PgUp", "pagedown": "PgDn", "escape": "Esc"}


def _key_name(key: str) -> str:
    return _KEY_NAMES.get(key, key.title() if len(key) > 1 else key)


@dataclass(frozen=True)
class Action:
    keys: tuple[str, ...]
    """Characters, or Textual's names of keys."""
    summary: str
    run: Callable[[Explorer], None]

    @property
    def shown_keys(self) -> str:
        return " ".join(map(_key_name, self.keys))


def _action(keys: str, summary: str, run: Callable[..., None], **arguments: object) -> Action:
    return Action(tuple(keys.split()), summary, partial(run, **arguments))


def show_help(explorer: Explorer) -> None:
    keys = {
        group: [(action.shown_keys, action.summary) for action in actions]
        for group, actions in ACTIONS.items()
    }
    explorer.ask(Page("Help", partial(help_pages.help_page, keys)))


def show_facts(explorer: Explorer) -> None:
    explorer.ask(Page("About this game", partial(help_pages.facts_page, explorer)))


def show_palette(explorer: Explorer) -> None:
    def run(action: Action) -> None:
        try:
            action.run(explorer)
        except GameError as reason:
            explorer.warn(reason)

    actions = (action for group in ACTIONS.values() for action in group)
    items = [MenuItem(action.summary, action.shown_keys, partial(run, action)) for action in actions]
    explorer.ask(Menu("Commands", items))


def interrupt(explorer: Explorer) -> None:
    if explorer.state.playing or explorer.stoppable_jobs:
        stepping.stop(explorer)
    elif explorer.sweep.running:
        explorer.sweep.stop()
    else:
        saving.quit_explorer(explorer)


ACTIONS = {
    "To begin with": [
        _action("!", "Lessons: learn the algorithm step by step", learning.lessons_dialog),
        _action("right l >", "Make the next pivot", stepping.forward),
        _action("left h <", "Undo the last pivot", stepping.back),
        _action("end", "Run to the end of the path", stepping.to_end),
        _action("d", "Choose the label to drop", methods.choose_label),
        _action("m", "Choose the method", methods.choose_method),
        _action("o", "Open a sample game or a file", opening.open_dialog),
        _action("v", "Paste or type a game", opening.paste_dialog),
        _action("=", "Check whether your answer is an equilibrium", checking.ask_for_profile),
        _action("s", "Start or stop a sweep over many random games", sweeping.start_or_stop),
        _action("?", "Help: list the keys", show_help),
        _action("q ctrl+q", "Quit", saving.quit_explorer),
    ],
    "Stepping": [
        _action("home", "Go to the start", stepping.to_start),
        _action("g", "Go to step N", stepping.to_step),
        _action("space", "Play or pause", stepping.play),
        _action("}", "Play faster", stepping.change_speed, by=1),
        _action("{", "Play slower", stepping.change_speed, by=-1),
        _action("x", "Stop a long computation", stepping.stop),
        _action("w", "Drop another label at this equilibrium", methods.walk_on),
        _action("p", "Practise: guess each pivot", stepping.toggle_practice),
    ],
    "Panes": [
        *(
            _action(PANES.key(pane.name), pane.summary, browsing.focus, name=pane.name)
            for pane in PANES.values()
        ),
        _action("tab", "Next pane", browsing.next_pane, by=1),
        _action("shift+tab", "Previous pane", browsing.next_pane, by=-1),
        _action("z", "Fill the screen with the pane, or undo that", browsing.zoom),
        _action("0 escape", "Back to the usual view", browsing.reset_view),
        _action("up k", "Move up in the pane", browsing.move, down=-1, across=0),
        _action("down j", "Move down in the pane", browsing.move, down=1, across=0),
        _action(",", "Move left in the pane", browsing.move, down=0, across=-1),
        _action(".", "Move right in the pane", browsing.move, down=0, across=1),
        _action("pageup", "Move up by ten", browsing.move, down=-10, across=0),
        _action("pagedown", "Move down by ten", browsing.move, down=10, across=0),
        _action("enter", "Open or edit what the cursor is on", browsing.enter),
        _action("f", "Switch between fractions and decimals", step.switch_numbers),
        _action("K", "Tableau form: dictionary, full or integer", step.switch_form),
        _action("V", "Show the next kind of picture", path.next_picture_kind),
        _action("b", "Sort equilibria by payoff, sum or support", equilibria.next_order),
    ],
    "Games": [
        _action("n", "Generate a new game", opening.generate_dialog),
        _action("r", "Go on from where you left off", opening.resume),
        _action("i", "About this game", show_facts),
        _action("R", "Remove a dominated strategy", dominance.offer_removals),
        _action("e", "Edit the payoffs and the names", editing.toggle),
        _action("+", "Add a strategy", editing.add_dialog),
        _action("-", "Remove a strategy", editing.remove_dialog),
        _action("N", "Read the entries as costs, or undo that", editing.switch_costs),
        _action("u", "Undo the last edit", editing.undo),
    ],
    "Saving and copying": [
        _action("W", "Save the game", saving.save_dialog),
        _action("t", "Export the path as a handout or an exercise", saving.export_dialog),
        _action("y", "Copy the equilibrium", saving.copy_equilibrium),
        _action("Y", "Copy the command that opens this view", saving.copy_command),
    ],
    "Sweeps": [
        _action("S", "Sweep settings", sweeping.settings_dialog),
        _action("P", "Presets: the paper's experiments", sweeping.presets_dialog),
        _action("O", "Open a saved sweep", sweeping.open_dialog),
        _action("c", "Next chart", sweeping.next_chart),
        _action("L", "Log or linear axes", sweeping.toggle_log),
        _action("a", "Plot against another swept quantity", sweeping.next_axis),
        _action("M", "Open the game that took the most steps", sweeping.open_longest),
        _action("X", "Export the sweep: charts or CSV", sweep_export.export_dialog),
    ],
    "General": [
        _action(": ctrl+p", "Search for a command by name", show_palette),
        _action("T", "Next theme: terminal, dark, light", browsing.next_theme),
        _action("ctrl+l", "Draw the screen afresh", lambda explorer: explorer.ask(AppRequest.REPAINT)),
        _action(
            "ctrl+z", "Suspend; fg in the shell resumes", lambda explorer: explorer.ask(AppRequest.SUSPEND)
        ),
        _action("ctrl+c", "Stop what is running, or else quit", interrupt),
    ],
}
BY_KEY = {key: action for actions in ACTIONS.values() for action in actions for key in action.keys}

_IN_A_LESSON = {
    "enter": _action("enter", "Answer, or go on", learning.go_on),
    "pageup": _action("pageup", "Go back a page", learning.go_back),
}
"""What two keys do in a lesson, unless a pane has the focus."""

_USUAL_HINTS = (
    STEP,
    Hint("!", "lessons"),
    Hint("d", "drop a label"),
    Hint("o", "open a game"),
    Hint("s", "sweep"),
    Hint("m", "method"),
    Hint("=", "check an answer"),
    Hint("v", "type a game"),
    Hint("p", "practice"),
    Hint("equilibria", "all equilibria"),
    Hint("t", "export"),
    Hint("space", "play"),
)
_NEED_A_PATH = ("step", "practice", "export", "play", "go to")
"""The hints that are left out for a method without a path."""
_LAST_HINTS = (Hint("?", "help"), Hint("q", "quit"))


def action_for(explorer: Explorer, key: str) -> Action | None:
    """Look up a key's action. In a pane with cells or bars, ← and → move the cursor instead of stepping."""
    focus = explorer.state.focus
    if explorer.state.lesson and not focus and key in _IN_A_LESSON:
        return _IN_A_LESSON[key]
    if focus and PANES[focus].takes_arrows(explorer) and focus in explorer.boxes:
        key = {"left": ",", "right": "."}.get(key, key)
    return BY_KEY.get(key)


def footer_hints(explorer: Explorer) -> tuple[tuple[str, str], ...]:
    """The footer's hints, as pairs of the keys to show and a few words."""
    hints = [*_hints(explorer), *_LAST_HINTS]
    if not is_steppable(explorer.state.run_spec.solver.method) and explorer.state.focus != SWEEP:
        hints = [hint for hint in hints if hint.words not in _NEED_A_PATH]
    return tuple(("".join(map(_shown_key, hint.keys.split())), hint.words) for hint in hints)


def _hints(explorer: Explorer) -> Iterable[Hint]:
    """The hints of the pane that has the focus or is alone on the screen, or else the usual ones."""
    state, in_view = explorer.state, list(explorer.boxes)
    if state.focus in in_view:
        return PANES[state.focus].hints(explorer)
    if state.lesson:
        return learning.hints(state.lesson)
    if explorer.shows_answer and not state.focus:
        return (STEP, Hint("up down", "scroll"), Hint("y", "copy the answer"), *_USUAL_HINTS[1:])
    if len(in_view) == 1:
        return PANES[in_view[0]].hints(explorer)
    return _USUAL_HINTS


def _shown_key(key_or_pane: str) -> str:
    return _key_name(key_or_pane) if key_or_pane in BY_KEY else PANES.key(key_or_pane)
