"""Components and their maximal Nash subsets, in words."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rich.text import Text

from lhtui.engine.equilibria.components import NashSubset, NumberedComponent, Strategy
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.equilibria.catalogue import Sets
from lhtui.views.path.scene import STRATEGY_LETTERS
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import line
from lhtui.views.text.words import abridged, first_few

_PLAYERS = ("Row", "Column")
_BRIEF = 5
"""The items of a list that a pane spells out."""


def name(component: int) -> str:
    return f"C{component}"


def in_full(game: Game, sets: Sets, component: int) -> Iterator[Text]:
    """A component with all its subsets."""
    found = sets.components[component - 1]
    most = max(len(found.numbers), len(game.labels))
    if len(found.corners) == 1:
        yield _convex(game, sets, component, most)
        return
    yield line(_title(found, component, most), f"{_union(found)}. {_index(sets, component)}")
    for corners, subset in zip(found.corners, found.component.subsets, strict=True):
        yield line((f"• {numbered(corners, most)}: ", styles.ACCENT), _plays(game, subset, most))


def around(game: Game, sets: Sets, number: int, most_subsets: int) -> Iterator[Text]:
    """The component of one equilibrium, with the subsets that hold it."""
    component = sets.component_of[number]
    found, places = sets.components[component - 1], sets.subsets_of[number]
    if len(found.corners) == 1:
        yield _convex(game, sets, component, _BRIEF)
        return
    shown = places[:most_subsets]
    holding = "this one" if len(places) == 1 else f"{len(places):,} of them"
    if len(shown) < len(places):
        holding += ", such as"
    title = name(component), styles.STRONG
    yield line(title, f" is {_union(found)}. {_index(sets, component)} #{number} lies in {holding}:")
    for place in shown:
        yield line("• ", _plays(game, found.component.subsets[place], _BRIEF))


def numbered(equilibria: Sequence[int], most: int) -> str:
    return first_few(equilibria, "#{}".format, most)


def played(game: Game, side: int, strategy: Strategy) -> dict[int, Fraction]:
    """The probabilities other than 0, by label."""
    first = 1 if side == P else game.shape[0] + 1
    return {label: share for label, share in enumerate(strategy, first) if share}


def signed(index: int) -> str:
    return f"{index:+}" if index else "0"


def _title(found: NumberedComponent, component: int, most: int) -> Text:
    return line((name(component), styles.STRONG), f" ({numbered(found.numbers, most)}): ")


def _union(found: NumberedComponent) -> str:
    return f"{len(found.corners):,} sets that touch"


def _convex(game: Game, sets: Sets, component: int, most: int) -> Text:
    found = sets.components[component - 1]
    [subset] = found.component.subsets
    return line(_title(found, component, most), f"{_plays(game, subset, most)} {_index(sets, component)}")


def _index(sets: Sets, component: int) -> str:
    """Index 0 does not prove that a component can be removed, but a perturbation that removes it does."""
    found = sets.components[component - 1].component
    if found.index:
        return f"Index {signed(found.index)}: any small change of the payoffs leaves an equilibrium nearby."
    verb = "may" if component in sets.perturbed else "can"
    what = "it" if len(found.equilibria) == 1 else "all of it"
    return f"Index 0: a small change of the payoffs {verb} remove {what}."


def _plays(game: Game, subset: NashSubset, most: int) -> str:
    return " ".join(f"{_PLAYERS[side]} plays {_mixtures(game, side, subset[side], most)}." for side in (P, Q))


def _mixtures(game: Game, side: int, strategies: Sequence[Strategy], most: int) -> str:
    def spelled(strategy: Strategy) -> str:
        return _mixture(game, side, strategy, most)

    def enclosed(strategy: Strategy) -> str:
        return spelled(strategy) if 1 in strategy else f"({spelled(strategy)})"

    if len(strategies) == 1:
        return spelled(strategies[0])
    if len(strategies) == 2:
        return f"any mixture from {spelled(strategies[0])} to {spelled(strategies[1])}"
    return f"any mixture of {first_few(strategies, enclosed, most)}"


def _mixture(game: Game, side: int, strategy: Strategy, most: int) -> str:
    """`Fight`, or `1/2 Fight, 1/2 Yield`."""
    shares = played(game, side, strategy)
    names = [_strategy_name(game, side, label) for label in shares]
    if len(names) == 1:
        return names[0]
    parts = [f"{share} {each}" for share, each in zip(numbers.alike(shares.values()), names, strict=True)]
    return ", ".join(abridged(parts, most))


def _strategy_name(game: Game, side: int, label: int) -> str:
    """Quotes set off a name that could be read as a probability or as a list."""
    given = game.name(label)
    if not given:
        return f"{STRATEGY_LETTERS[side]}{label}"
    return given if given[0].isalpha() and "," not in given else f'"{given}"'
