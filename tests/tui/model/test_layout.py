from itertools import product

import pytest

from lhtui.engine.methods.replaying import Route
from lhtui.formats.load import open_game
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.layout import arrange
from lhtui.tui.model.state import GAME, LABELS, PATH, SWEEP, Document, State
from lhtui.tui.panes.registry import PANES
from lhtui.views.path import payoffs
from lhtui.views.path.scene import SIDES
from tests.support.games import solver


def exploring(name, size):
    explorer = Explorer(Document(open_game(name)), Route(solver()), PANES, lambda call: call())
    explorer.size = size
    return explorer


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("integer:3,seed=1", (80, 24)),
        ("integer:4,seed=3", (80, 24)),
        ("integer:4,seed=3", (120, 36)),
        ("integer:6,seed=1", (120, 36)),
        ("integer:10,seed=1", (200, 55)),
    ],
)
def test_a_game_of_one_digit_is_whole_at_every_step(name, size):
    explorer = exploring(name, size)
    for step in range(explorer.journey.known + 1):
        explorer.go_to(step)
        slide, boxes = explorer.slide, explorer.boxes
        drawings = [
            slide.status(*boxes[LABELS].inside),
            payoffs.draw(slide.play(), *boxes[GAME].inside),
            *(slide.side(at, *boxes[side].inside, None, fractions=None) for at, side in enumerate(SIDES)),
        ]
        assert [drawing.note for drawing in drawings if " of " in drawing.note] == []


@pytest.mark.parametrize("shape", ["2", "4", "6", "2x9", "9x2", "40"])
def test_the_boxes_tile_the_screen(shape):
    document = Document(open_game(f"integer:{shape}"))
    sizes = (60, 20), (80, 24), (120, 36), (200, 55)
    for (width, height), focus in product(sizes, (None, *PANES.names)):
        boxes = arrange((width, height), PANES, document, State(Route(solver()), focus=focus))
        cells = [
            cell
            for box in boxes.values()
            for cell in product(range(box.x, box.x + box.width), range(box.y, box.y + box.height))
        ]
        assert sorted(cells) == list(product(range(width), range(1, height - 1)))


def test_an_idle_sweep_gets_only_room_that_nothing_else_needs():
    assert SWEEP in exploring("von-stengel", (200, 55)).boxes
    assert SWEEP not in exploring("integer:10", (200, 55)).boxes
    explorer = exploring("integer:4", (120, 36))
    assert SWEEP not in explorer.boxes
    explorer.show_sweep()
    assert SWEEP in explorer.boxes


def test_the_path_does_not_grow_while_a_tableau_is_cut():
    assert exploring("integer:40", (120, 36)).boxes[PATH].inside[1] == 2


async def test_spare_room_shows_the_picture(explore):
    async with explore(label=2, size=(120, 36)) as user:
        await user.see("artificial equilibrium +x of the row player")


async def test_a_narrow_footer_offers_practice_typing_and_export(explore):
    async with explore(size=(80, 24)) as user:
        await user.see("p practice  v type a game  t export")
