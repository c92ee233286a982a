"""Which labels z has, and why."""

from collections.abc import Sequence
from itertools import chain

from rich.text import Text

from lhtui.engine.paths.symmetric import label_of
from lhtui.views.path import excerpts
from lhtui.views.path.labels import roles, summary
from lhtui.views.path.scene import Scene
from lhtui.views.path.symmetric.scene import mixed_by_label, size_of
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, headings, line, shortened, table, window

_HEADINGS = ("label", "z = 0", "w = 0")
_LONGEST_NAME = 12


def _nonbasic(scene: Scene, label: int) -> tuple[bool, bool]:
    """Whether its z is, and whether its w is."""
    basis = scene.moment.cursor.position[0]
    return label + size_of(scene) not in basis, label in basis


def _most_telling(scene: Scene, count: int) -> list[int]:
    """The labels of the coming pivot, then those that have moved since the origin, then the rest."""
    size, cursor = size_of(scene), scene.moment.cursor
    coming = [] if cursor.ended else [cursor.dropped, label_of(cursor.entering, size)]
    moved = sorted(label_of(variable, size) for variable in cursor.position[0])
    return excerpts.most_telling(chain(coming, moved, range(1, size + 1)), count)


def draw(scene: Scene, width: int, height: int) -> Drawing:
    size, special = size_of(scene), roles(scene)
    cell = max(len(str(size)), 2) + 1
    shown = _most_telling(scene, max(2, (width - len(_HEADINGS[0])) // cell))
    rows: list[Text] = [line((heading, styles.MUTED)) for heading in _HEADINGS]
    for label in shown:
        role = special.get(label, styles.PLAIN)
        rows[0].append(str(label).rjust(cell), role)
        lacking = "○" if label == scene.missing else "·", role or styles.MUTED
        for row, has_label in zip(rows[1:], _nonbasic(scene, label), strict=True):
            mark, style = ("●", role) if has_label else lacking
            row.append(mark.rjust(cell), style)
    note = f"{len(shown)} of {size} labels" if len(shown) < size else ""
    return Drawing([*rows[: height - 1], summary(scene)], note)


def natural_focus(scene: Scene) -> int:
    return label_of(scene.moment.cursor.entering, size_of(scene)) - 1


def draw_strategies(scene: Scene, width: int, height: int, focus: int | None) -> Drawing:
    """Each strategy's share of z, and what gives z its label. A narrow pane leaves out the names."""
    size, special, mixed = size_of(scene), roles(scene), mixed_by_label(scene)
    shown: Sequence[int] = [label - 1 for label in _most_telling(scene, max(height - 1, 1))]
    if focus is not None:
        shown = window(size, focus, height - 1)
    shares = dict(zip(mixed, numbers.alike(mixed.values()), strict=True))
    rows: list[list[Piece]] = [headings("", "", "share", "its label")]
    for label in (at + 1 for at in shown):
        role = special.get(label, styles.PLAIN)
        number = str(label), styles.CURSOR if label - 1 == focus else role
        name = shortened(scene.game.name(label), _LONGEST_NAME)
        rows.append([number, name, shares.get(label, "0"), (_reason(*_nonbasic(scene, label)), role)])
    lines = table(rows, "><><")
    if max(row.cell_len for row in lines) > width or not scene.game.rows:
        lines = table([[number, *rest] for number, _, *rest in rows], ">><")
    return Drawing(lines, excerpts.note("rows", shown, size))


def _reason(z_is_nonbasic: bool, w_is_nonbasic: bool) -> str:
    if z_is_nonbasic:
        return "● duplicate" if w_is_nonbasic else "● unplayed"
    return "● best response" if w_is_nonbasic else "○ missing"
