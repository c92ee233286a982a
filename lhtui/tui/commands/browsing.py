"""Choosing a pane, and handing it the keys that act inside it."""

from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.common.text import listed
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import Area, Pane
from lhtui.tui.state import SWEEP, THEMES


def focus(explorer: Explorer, name: str) -> None:
    """A second press puts the pane back, unless it has a stopped search to take up again."""
    state, pane = explorer.state, explorer.panes[name]
    at_the_side = pane.area is Area.SIDE
    putting_back = name == state.focus and not _search_is_stopped(explorer, pane)
    if putting_back:
        reset_view(explorer)
    else:
        if pane.search:
            explorer.analysis.started_searches.discard(pane.search.job)
        tab = name if pane.area is Area.TABS else state.tab
        explorer.change(focus=name, tab=tab, sweep_in_front=at_the_side)
        _drop_cursors(explorer)
    if at_the_side:
        explorer.change(sweep_shown=not putting_back)


def _search_is_stopped(explorer: Explorer, pane: Pane) -> bool:
    if pane.search is None or pane.search.job in explorer.jobs.running:
        return False
    return pane.search.job in explorer.analysis.started_searches and not pane.search.finished(
        explorer.analysis
    )


def _drop_cursors(explorer: Explorer) -> None:
    explorer.change(editing=False, chart=replace(explorer.state.chart, bar=None))
    explorer.return_to_pivot()


def next_pane(explorer: Explorer, by: int) -> None:
    names, present = explorer.panes.names, explorer.state.focus
    if present:
        focus(explorer, names[(names.index(present) + by) % len(names)])
    else:
        focus(explorer, names[0] if by > 0 else names[-1])


def reset_view(explorer: Explorer) -> None:
    if explorer.goal is not None:
        explorer.stop_walking()
    explorer.bring_stepper_forward()
    _drop_cursors(explorer)


def _target(explorer: Explorer) -> Pane:
    """The pane that keys act on. Without a choice, that is a sweep in view, or else the open tab."""
    state, boxes = explorer.state, explorer.boxes
    if state.focus in boxes:
        return explorer.panes[state.focus]
    sweep_in_view = SWEEP in boxes and (explorer.sweep.results.started or len(boxes) == 1)
    name = SWEEP if sweep_in_view else state.tab
    focus(explorer, name)
    return explorer.panes[name]


def zoom(explorer: Explorer) -> None:
    if not explorer.state.zoomed:
        _target(explorer)
    explorer.change(zoomed=not explorer.state.zoomed)


def move(explorer: Explorer, down: int, across: int) -> None:
    pane = _target(explorer)
    if pane.move is None:
        raise GameError("There is nothing to scroll here. z gives this pane the whole screen.")
    pane.move(explorer, down, across)


def enter(explorer: Explorer) -> None:
    pane = _target(explorer)
    if pane.enter is None:
        others = [f"{explorer.panes.key(each.name)} {each.title}" for each in explorer.panes if each.enter]
        raise GameError(f"Enter acts in {listed(others)}. → makes the next pivot.")
    pane.enter(explorer)


def next_theme(explorer: Explorer) -> None:
    theme = THEMES[(THEMES.index(explorer.state.theme) + 1) % len(THEMES)]
    explorer.change(theme=theme)
    explorer.tell(f"Theme: {theme}")
