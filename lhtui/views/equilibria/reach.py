"""How paths reach an equilibrium, or why none does."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from rich.text import Text

from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.equilibria.sets import numbered
from lhtui.views.text import styles
from lhtui.views.text.lines import line
from lhtui.views.text.words import abridged, spans


def why(catalogue: Catalogue, number: int) -> Text:
    node = catalogue.survey.nodes[number - 1]
    if not node.route:
        return line((f"#{number} is not reached", styles.BAD), f": {_why_not_reached(catalogue, number)}")
    chain = f", but only by {len(node.route)} paths in a row" if len(node.route) > 1 else ""
    how = f"{chain}: {_directions(node.route)}. {_leads(node.leads)}"
    return line((f"#{number} is reached", styles.GOOD), how)


def _directions(route: Sequence[int]) -> str:
    drops = [f"drop label {route[0]} at the artificial equilibrium (#0)"]
    if len(route) > 1:
        drops.append(f"label {route[1]} at that path's end")
    return ", then ".join([*drops, *map(str, route[2:])])


def _why_not_reached(catalogue: Catalogue, number: int) -> str:
    node = catalogue.survey.nodes[number - 1]
    if not catalogue.survey.enumerated:
        return "every chain of paths from the artificial equilibrium ends elsewhere."
    if node.basis is None:
        return (
            "it depends on a tie. The lexicographic rule breaks ties by perturbing the game a "
            "little, and that game has no equilibrium here, so no path ends here."
        )
    group = numbered(catalogue.networks[number], 5)
    return (
        f"the paths of {group} lead only to each other, never to the "
        f"artificial equilibrium (#0). {_leads(node.leads)}"
    )


def _by_target(leads: Mapping[int, int]) -> dict[int, list[int]]:
    labels: defaultdict[int, list[int]] = defaultdict(list)
    for label, target in leads.items():
        labels[target].append(label)
    return labels


def leads_briefly(leads: Mapping[int, int]) -> str:
    targets = [f"#{target}" for target in sorted(_by_target(leads))]
    return " ".join(abridged(targets, 5))


def _leads(leads: Mapping[int, int]) -> str:
    parts = [
        f"label {each[0]} leads to #{target}" if len(each) == 1 else f"labels {spans(each)} lead to #{target}"
        for target, each in _by_target(leads).items()
    ]
    return f"From here, {'; '.join(parts)}." if parts else ""
