import json
import shutil
from pathlib import Path

import pytest

import lhtui
from lhtui.tui.model import saved_state


async def test_a_bad_file_leaves_the_open_game(explore):
    Path("bad.txt").write_text("1 2\n3 4\n\n5 6\n7 x")
    Path("good.csv").write_text('[/b] war\n\n"1, 2","3, 4"')
    async with explore() as user:
        await user.press("o bad.txt enter")
        await user.see("line 5: 'x' is not a number", "von Stengel")
        await user.press("o goo enter")
        await user.see(r"\[/b\] war", r"Read as a table of pairs \(CSV\)")


async def test_a_game_is_generated_from_the_form(explore):
    async with explore() as user:
        await user.submit("n", family="hard")
        await user.see("even number")
        await user.submit(size=4)
        await user.see("hard:4", "step 0 of 20")


async def test_the_form_offers_only_the_options_of_the_family_typed(explore):
    def offered():
        return [box.name for box in user.app.screen.focus_chain]

    async with explore() as user:
        await user.press("n")
        assert offered() == ["family", "size", "seed", "max"]
        await user.press("end ctrl+u sgc")
        assert offered() == ["family", "size"]
        await user.submit(family="blotto", size=100)
        await user.see("5,151×5,151", "each player's troops")
        await user.submit(size=2, hills=4)
        await user.see("blotto:2,hills=4,rho=-0.7", "of 20 labels")


async def test_a_pasted_lone_matrix_is_asked_about(explore):
    async with explore() as user:
        await user.paste("1 -1\r-1 1")
        await user.see("symmetric")
        await user.press("zero enter")
        await user.see("Read as")
        assert user.explorer.game == lhtui.load("matching-pennies")
        await user.press("v 1,2_3,4 ctrl+d")
        await user.see("discard")


async def test_the_path_follows_edits_and_undo(explore):
    async with explore() as user:
        await user.press("end e enter 1,3 enter")
        await user.see(r"Nash equilibrium: x = \(0, 1/3, 2/3\)", r"game\*")
        await user.press("left enter Up enter + column enter - row enter")
        assert (user.explorer.game.shape, user.explorer.game.rows) == ((2, 3), ("M", "B"))
        await user.press("u u")
        await user.see("1 Up")
        await user.press("u u")
        assert user.explorer.game == lhtui.load("von-stengel")
        assert not user.explorer.document.unsaved


@pytest.mark.parametrize("keys", ["q", "ctrl+c", "n enter"])
async def test_edits_are_not_dropped_without_asking(explore, keys):
    async with explore() as user:
        await user.press(f"e enter 9,9 enter e {keys}")
        await user.see("go on without saving")
        await user.press("cancel enter")
        assert user.explorer.game.A[0][0] == 9


async def test_saving_asks_before_replacing_a_file(explore):
    Path("mine.nfg").write_text("precious")
    async with explore() as user:
        await user.press("e enter 9,9 enter W mine.nfg enter enter ctrl+c")
        assert Path("mine.nfg").read_text() == "precious"
        await user.press("W mine.nfg enter replace enter")
        await user.see("Saved mine.nfg")
        assert lhtui.load("mine.nfg") == user.explorer.game
        assert not user.explorer.document.unsaved


async def test_the_path_the_equilibrium_and_the_command_can_be_exported_or_copied(explore):
    async with explore() as user:
        await user.press("end w 2 enter end y")
        assert user.app.clipboard == "x = (4/5, 1/5, 0), y = (2/3, 1/3), payoffs = (3, 14/5)"
        await user.press("Y")
        assert user.app.clipboard == "lhtui von-stengel --label 1 --then 2 --step 4"
        await user.press("t json enter enter")
        await user.see("Wrote the path")
        assert json.loads(Path("von-stengel-path.json").read_text())["equilibrium"]["x"] == [
            "4/5",
            "1/5",
            "0",
        ]


async def test_the_next_start_offers_the_same_game_edits_and_step(explore):
    Path("game.txt").write_text("3,3 3,2\n2,2 5,6\n0,3 6,1")
    async with explore("game.txt", label=2) as user:
        await user.press("e enter 7,2 enter e right")
        edited = user.explorer.game
    Path("game.txt").unlink()
    async with explore("paper") as user:
        await user.press("r")
        await user.see("Back at game.txt, 1 edit, step 1", "step 1 of", "missing 2")
        assert user.explorer.game == edited
        await user.press("u")
        assert user.explorer.game == lhtui.load("von-stengel")


async def test_a_place_saved_in_version_1_still_opens(explore):
    shutil.copytree(Path(__file__).parents[1] / "data/place-1", saved_state.state_folder("places"))
    async with explore("paper") as user:
        await user.press("r")
        await user.see("capped at 3", "step 2 ")
        assert user.explorer.game == lhtui.Game([["1/2", 0], [0, 1]], [[7, 0], [0, 2]])


@pytest.mark.parametrize(
    "content", ["", "{", "[]", '{"format": "lhtui-state", "version": 1, "edits": 3}', "\0\xff"]
)
async def test_a_damaged_place_never_stops_a_start(explore, content):
    saved_state.make_folder(saved_state.state_folder("places"))
    saved_state.new_file("places").write_text(content)
    async with explore() as user:
        await user.press("r")
        await user.see("no earlier place|is damaged", "step 0")


async def test_an_unwritable_state_folder_stops_neither_stepping_nor_sweeps(explore, monkeypatch):
    Path("file").write_text("")
    monkeypatch.setenv("XDG_STATE_HOME", str(Path("file").absolute()))
    async with explore(size=(120, 36)) as user:
        await user.submit("right S", size=5, games=50)
        await user.see("step 1", "done: 50 games", "being saved")


@pytest.mark.parametrize(
    ("keys", "label"), [("", 1), ("down", 4), ("down down", 2), ("900", 900), ("column_9", 9)]
)
async def test_any_strategy_can_be_chosen_for_removal(explore, keys, label):
    async with explore("integer:3x900") as user:
        before = user.explorer.game
        await user.press(f"- {keys} enter")
        edit, after = user.explorer.document.history[-1]
        assert label == (edit.row + 1 if after.shape[0] < 3 else edit.column + 4)
        assert len(after.labels) == len(before.labels) - 1
