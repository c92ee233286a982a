import pytest


@pytest.mark.parametrize("size", [(80, 24), (120, 36), (200, 60)])
async def test_arrows_walk_the_textbook_path(explore, size):
    async with explore(label=2, size=size) as user:
        await user.see("step 0", "artificial equilibrium", "▼x2")
        await user.press("right")
        await user.see("missing 2", "duplicate 5", r"s4 = +2/3 +-7/3 +-8/3 +1/3", r"\[-6\] +1/6", r"5 R\*")
        await user.press("right right left end")
        await user.see(
            "step 4", r"Nash equilibrium: x = \(0, 1/3, 2/3\), y = \(1/3, 2/3\)", "Payoffs 4 and 8/3"
        )
        await user.press("right")
        await user.see("The path ends here")
        await user.press("home left")
        await user.see("step 0", "This is the start")


async def test_keys_typed_ahead_reach_their_dialog_and_the_screen_after_it(explore):
    async with explore("hard:6") as user:
        await user.press("d 9 enter g 12 enter right")
        await user.see("step 13 of 16", "missing 9")


async def test_a_bad_answer_is_explained_and_can_be_mended(explore):
    async with explore() as user:
        await user.press("d 9 enter")
        await user.see("label must be from 1 to 5")
        await user.press("M enter")
        await user.see("drop 2")


@pytest.mark.parametrize(
    "opener", ["g", "d", "m", "o", "n", "v", "?", ":", "i", "S", "P", "O", "t", "W", "+"]
)
async def test_every_dialog_closes_without_escape(explore, opener):
    async with explore() as user:
        await user.press(opener)
        assert len(user.app.screen_stack) == 2
        await user.press("ctrl+c l")
        await user.see("step 1")


async def test_a_tie_and_a_shift_are_told(explore):
    async with explore("degenerate") as user:
        await user.see("s4 and s5 tie at 1/3", "lexicographic", "Row starts to play T")
        await user.press("o pennies enter")
        await user.see("payoffs raised by 2")


async def test_f_switches_to_decimals_and_back(explore):
    async with explore(label=2) as user:
        await user.press("right f")
        await user.see("-2.67")
        await user.press("f")
        await user.see("-8/3")


async def test_playing_stops_at_the_end(explore):
    async with explore("hard:6") as user:
        await user.press("} } } } } space")
        await user.see("step 88 of 88")
        assert not user.explorer.state.playing


async def test_an_endless_walk_shows_progress_and_can_be_stopped(explore):
    async with explore("hard:30") as user:
        await user.press("end")
        await user.see(r"following the path: \d")
        await user.press("x")
        await user.see(r"step [1-9]\d+ ", "Stopped")
        assert not user.explorer.jobs.running


async def test_a_large_game_says_what_it_leaves_out_and_scrolls(explore):
    async with explore("uniform:1000") as user:
        await user.press("right")
        await user.see(r"of 2000 labels", r"\d+ of 1000 rows", "▶r")
        await user.press("4" + " pageup" * 100)
        await user.see(" r1 +=")


async def test_capped_shows_its_cuts_and_its_fallback(explore):
    async with explore("matching-pennies") as user:
        await user.press("m capped enter 1 enter right")
        await user.see("Label 1 has met the cap of 1", "cut")
        await user.press("right right")
        await user.see("it is the fallback")
        await user.press("end")
        await user.see("step 7 of 7", r"4 +7 +fallback ends")


async def test_interleaved_races_and_shortest_says_why(explore):
    async with explore("paper") as user:
        await user.press("m inter enter right right")
        await user.see("turn of path 3")
        await user.press("end")
        await user.see("step 8 of 8")
        await user.press("m short enter")
        await user.see("Label 3 ends in 2 pivots")


async def test_the_table_of_labels_compares_methods_and_follows_one(explore):
    async with explore() as user:
        await user.press("6")
        await user.see(r"lh +2 pivots", r"interleaved +6 pivots", r"4  L +2 .*shortest")
        await user.press("down enter")
        await user.see("drop 2", "step 0 of 4")


async def test_walking_on_can_be_retraced(explore):
    async with explore() as user:
        await user.press("w")
        await user.see("another label at the end of a path")
        await user.press("end w 2 enter end")
        await user.see(r"x = \(4/5, 1/5, 0\)", "drop 1, then 2")
        await user.press("left " * (user.explorer.state.step - 2))
        await user.see("step 2 ", "Label 2 is dropped at this Nash equilibrium")


async def test_enter_goes_to_an_equilibrium_reached_or_not(explore):
    async with explore() as user:
        await user.press("7")
        await user.see("3 extreme equilibria")
        await user.press("down down")
        await user.see("#3 is reached, but only by 2 paths in a row: drop label 1 .* then label 2")
        await user.press("enter")
        await user.see(r"Nash equilibrium: x = \(4/5, 1/5, 0\)")
        await user.press("o unreachable enter")
        await user.see("Wilson")
        await user.press("7")
        await user.see("paths reach 1 of them")
        await user.press("down down")
        await user.see("#3 is not reached: the paths of #2 and #3 lead only to each other")
        await user.press("enter end Y")
        await user.see(r"x = \(1/3, 2/3, 0\)", "--start 1,2,3,4,5,6")


async def test_a_stopped_search_says_that_its_list_is_partial(explore):
    async with explore("hard:24") as user:
        await user.press("7")
        await user.see("Searching")
        await user.press("x")
        await user.see("Partial list")


async def test_a_key_goes_round_the_kinds_of_picture(explore):
    async with explore(label=2) as user:
        for title in ("payoffs against y", "polytope P", "y of the column player"):
            await user.press("V")
            await user.see(title)


async def test_the_picture_moves_with_the_steps(explore):
    async with explore(label=2) as user:
        await user.press("8")
        await user.see("x of the row player: still 0", r"\(4\)", r"\(5\)")
        places = set()
        for _ in range(4):
            await user.press("right")
            places.add(tuple(at for at, character in enumerate(user.text) if character == "◉"))
        assert len(places) == 4
        await user.press("o hard:6 enter")
        await user.see("6×6")
        await user.press("8 end")
        await user.see("support size along the path")


async def test_practice_hides_the_pivot_and_explains_mistakes(explore):
    async with explore(label=2) as user:
        await user.press("right p")
        assert not {"▼", "▶", "["}.intersection(user.text)
        await user.press("right s5 enter")
        await user.see("s5 has just left")
        await user.press("y5 enter r1 enter")
        await user.see("r1 reaches 0 when y5 is 1/3")
        await user.press("r3 enter")
        await user.see("step 2", "Right: y5 entered, and r3 left")


async def test_practice_can_scroll_to_the_rows_that_it_asks_about(explore):
    async with explore("uniform:10") as user:
        await user.press("p right x1 enter pagedown")
        await user.see("Which variable leaves", "s20 +=")


async def test_help_and_palette_come_from_the_table_of_actions(explore):
    async with explore() as user:
        await user.press("?")
        await user.see("To begin with", "Undo the last pivot")
        await user.press("q : run_to enter")
        await user.see("step 2 of 2")


async def test_a_small_screen_says_so_and_recovers(explore):
    async with explore(size=(40, 10)) as user:
        await user.see("Too small")
        await user.pilot.resize_terminal(80, 24)
        await user.see("artificial equilibrium")


async def test_the_parts_of_a_split_arrow_key_change_nothing(explore):
    async with explore() as user:
        state, game = user.explorer.state, user.explorer.game
        await user.press("[A [B [C [D [E [F [H [~")
        assert (user.explorer.state, user.explorer.game, user.explorer.notice) == (state, game, None)


async def test_practice_at_the_end_starts_afresh_with_the_tableaux_in_view(explore):
    async with explore(label=2) as user:
        await user.press("end 8 p right x2 enter")
        await user.see("step 0", "▼x2", "Which variable leaves")
