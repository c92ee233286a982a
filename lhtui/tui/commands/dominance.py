"""The command that lists the dominated strategies, and removes one or all of them."""

from collections.abc import Callable, Sequence
from functools import partial

from lhtui.common.text import as_sentence, counted
from lhtui.engine.equilibria.dominance import Reduction, Removal, dominance, dominated, subgame
from lhtui.engine.games.game import Game
from lhtui.tui.commands import editing
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import Result
from lhtui.tui.model.requests import Menu, MenuItem
from lhtui.views.equilibria import dominance as words

MOST_OFFERED = 400
"""The most strategies that the menu lists one by one."""


def offer_removals(explorer: Explorer) -> None:
    game = explorer.game
    _search(explorer, lambda: list(dominated(game)), partial(_offer, explorer))


def _search(explorer: Explorer, work: Callable[[], Result], done: Callable[[Result], None]) -> None:
    explorer.change(playing=False)
    explorer.compute("dominance", "looking for dominated strategies", work, done)


def _name(explorer: Explorer, label: int) -> str:
    return words.strategy_name(explorer.game, label, editing.shown_label(explorer, label))


def _offer(explorer: Explorer, removals: list[Removal]) -> None:
    if not removals:
        explorer.tell(words.nothing_dominated(weak=True))
        return
    count, name = sum(each.strict for each in removals), partial(_name, explorer)
    items, text = [], words.nothing_dominated(weak=False)
    if count:
        about = "remove strictly dominated ones in turn, until none is left"
        items.append(MenuItem("all", about, partial(_remove_all, explorer, weak=False)))
        text = f"{counted(count, 'strategy is', 'strategies are')} strictly dominated now."
        text += " No equilibrium plays such a strategy."
    if count < len(removals):
        about = "remove weakly dominated ones too, until none is left"
        items.append(MenuItem("all, weakly", about, partial(_remove_all, explorer, weak=True)))
        text += f" {words.WEAK_WARNING}"
    first = len(items)
    for each in sorted(removals, key=lambda each: not each.strict)[:MOST_OFFERED]:
        reason = words.reason(explorer.game, each, name)
        items.append(MenuItem(name(each.label), reason, partial(_remove_one, explorer, each)))
    explorer.ask(Menu("Remove a dominated strategy", items, first=first, text=text))


def _remove_one(explorer: Explorer, removal: Removal) -> None:
    news = as_sentence(f"{_name(explorer, removal.label)} is removed")
    game = explorer.game
    left = [label for label in game.labels if label != removal.label]
    _search(explorer, partial(subgame, game, left), lambda rest: _show(explorer, [removal], rest, news))


def _remove_all(explorer: Explorer, *, weak: bool) -> None:
    def done(reduction: Reduction) -> None:
        _show(explorer, reduction.steps, reduction.game, words.summary(reduction))

    _search(explorer, partial(dominance, explorer.game, weak), done)


def _show(explorer: Explorer, removals: Sequence[Removal], rest: Game, news: str) -> None:
    editing.remove_together(explorer, [each.label for each in removals], rest)
    is_weak = not all(each.strict for each in removals)
    warning = " Equilibria may be lost." if is_weak else ""
    explorer.tell(f"{news}{warning} The labels are renumbered. Press u to undo this.", is_warning=is_weak)
