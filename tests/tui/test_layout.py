from itertools import product

import pytest

import lhtui
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.load import open_game
from lhtui.formats.save import save_game
from lhtui.tui.layout.arrange import arrange
from lhtui.tui.layout.boxes import RequiredSizes
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import GAME, LABELS, PATH, SWEEP, TIE, Document, State
from lhtui.views.steps import payoffs
from lhtui.views.text.strategies import SIDES
from tests.support.games import solver


def exploring(name, size, method="lh"):
    explorer = Explorer(Document(open_game(name)), RunSpec(solver(method)), PANES, lambda call: call())
    explorer.size = size
    return explorer


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("integer:3,seed=1", (80, 24)),
        ("integer:4,seed=3", (80, 24)),
        ("integer:4,seed=14", (80, 24)),
        ("integer:4,seed=22", (80, 24)),
        ("integer:4,seed=3", (120, 36)),
        ("integer:6,seed=1", (120, 36)),
        ("integer:10,seed=1", (200, 55)),
    ],
)
@pytest.mark.parametrize("method", ["lh", "capped", "interleaved", "tracing"])
def test_a_game_of_one_digit_is_whole_at_every_step(name, size, method):
    explorer = exploring(name, size, method)
    for step in range(explorer.replay.known + 1):
        explorer.go_to(step)
        view, boxes = explorer.view, explorer.boxes
        drawings = [
            view.draw_status(*boxes[LABELS].inside),
            payoffs.draw(view.marked_payoffs(), *boxes[GAME].inside),
            *(view.draw_side(at, *boxes[side].inside, None, fractions=None) for at, side in enumerate(SIDES)),
        ]
        assert [drawing.note for drawing in drawings if " of " in drawing.note] == []


@pytest.mark.parametrize("shape", ["2", "4", "6", "2x9", "9x2", "40"])
def test_the_boxes_tile_the_screen(shape):
    document = Document(open_game(f"integer:{shape}"))
    sizes = (60, 20), (80, 24), (120, 36), (200, 55)
    steps = (None, 0), ((29, 3), 0), ((44, 5), 0), (None, 1), (None, 9), (None, 40)
    for (width, height), focus, (tie, rows) in product(sizes, (None, *PANES.names), steps):
        state = State(RunSpec(solver()), focus=focus)
        boxes = arrange((width, height), PANES, document, state, tie, answer_rows=rows)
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


@pytest.mark.parametrize("size", [(160, 45), (200, 55)])
def test_the_sweep_is_narrow_until_it_runs(size):
    document, state = Document(open_game("von-stengel")), State(RunSpec(solver()), sweep_shown=True)
    assert exploring("von-stengel", size).boxes[SWEEP].width == 40
    assert arrange(size, PANES, document, state, is_sweep_idle=False)[SWEEP].width == size[0] // 3


def test_the_path_does_not_grow_while_a_tableau_is_cut():
    assert exploring("integer:40", (120, 36)).boxes[PATH].inside[1] == 2


async def test_spare_room_shows_the_picture(explore):
    async with explore(label=2, size=(120, 36)) as user:
        await user.see("artificial equilibrium +x of the row player")


async def test_the_first_screen_has_its_picture_even_at_80x24(explore):
    async with explore(label=2, size=(80, 24)) as user:
        await user.see(r"│ x +T +L ┼ \(5\) y5=0", r"R ┼ \(4\) y4=0")
        await user.press("right 5")
        await user.see("x2 enters, s5 leaves")


@pytest.mark.parametrize(
    ("strategies", "size"), [(3, (80, 24)), (4, (80, 24)), (6, (120, 36)), (10, (200, 55))]
)
def test_every_tie_has_room_for_its_table_and_cuts_nothing(strategies, size):
    ties = 0
    for seed in range(4):
        explorer = exploring(f"integer:{strategies},max=2,seed={seed}", size)
        needs = RequiredSizes.of(explorer.document, explorer.state)
        for step in range(explorer.replay.known):
            explorer.go_to(step)
            if tie := explorer.view.tie:
                ties += 1
                assert explorer.boxes[TIE].holds(tie.size)
                assert explorer.boxes[GAME].height >= needs.table_height
                assert all(explorer.boxes[side].height >= needs.tableau_heights[0] for side in SIDES)
    assert ties > 2


async def test_a_tie_without_room_says_which_key_makes_it(explore):
    async with explore("degenerate", size=(60, 20)) as user:
        await user.see("5 makes room for the tie's table")
        await user.press("5")
        await user.see("s5 +1/3 +0 +leaves")


def test_the_path_takes_the_room_that_a_low_tableau_leaves_beside_a_tall_one():
    boxes = exploring("uniform:3x60", (120, 36)).boxes
    assert boxes[PATH].x == boxes["Q"].x
    assert boxes["P"].height == boxes["Q"].height + boxes[PATH].height


async def test_a_narrow_footer_offers_what_a_newcomer_needs(explore):
    async with explore(size=(80, 24)) as user:
        await user.see("! lessons  d drop a label  o open a game  s sweep")


def test_names_give_way_so_that_a_game_with_a_tie_stays_whole(tmp_path):
    names = ["Rock", "Paper", "Scissors", "Lizard"]
    digits = lhtui.load("integer:4,max=1,seed=1")
    save_game(lhtui.Game(digits.A, digits.B, rows=names, columns=names), tmp_path / "named.nfg")
    explorer = exploring(str(tmp_path / "named.nfg"), (80, 24))
    assert TIE in explorer.boxes
    drawing = payoffs.draw(explorer.view.marked_payoffs(), *explorer.boxes[GAME].inside)
    assert drawing.note == "* best response"


@pytest.mark.parametrize("tab", ["methods", "equilibria", "diagram"])
def test_a_tab_spares_the_rows_that_keep_a_small_game_whole(tab):
    explorer = exploring("von-stengel", (120, 36))
    explorer.change(focus=tab, tab=tab)
    assert RequiredSizes.of(explorer.document, explorer.state).are_met_by(explorer.boxes)
