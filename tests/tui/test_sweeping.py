import re
from pathlib import Path

import pytest

import lhtui
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Results
from tests.support.games import write_games

SMALL = {"size": 12, "method": "lh,capped", "cap": "2:6", "games": 2000}


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_s_starts_a_capping_sweep_and_stops_it(explore, size):
    async with explore(size=size) as user:
        await user.press("s")
        await user.see(
            r"best cap \d+", "mean steps", "games by steps", "median", "%", "lhtui sweep --size 100"
        )
        await user.press("s")
        await user.see(r"stopped at \d+%")
        await user.press("right")
        await user.see("step 1")


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_four_methods_over_three_sizes_show_all_twelve_points(explore, size):
    async with explore(size=size) as user:
        await user.submit("S", size="6,8,10", method="lh,capped,interleaved,shortest", cap=10, games=20)
        await user.see("done", "● lh", "■ capped", "◆ interleaved", "○ shortest")
        assert [user.text.count(mark) for mark in "■◆○"] == [1 + 3] * 3
        assert "no room" not in user.text


async def test_an_entry_longer_than_its_field_shows_its_end_and_lets_the_arrows_move_on(explore):
    async with explore() as user:
        await user.press("S down 10,20,30,40,50,60,70,80,90,123")
        field = user.app.focused
        assert not field.scrollbar_size_horizontal
        assert "80,90,123" in field.render_line(0).text
        await user.press("down")
        assert user.app.focused.name == "method"


async def test_a_bar_leads_to_a_game_with_its_steps_and_method(explore):
    async with explore() as user:
        await user.submit("S", **SMALL)
        await user.see("done")
        await user.press("9 up right right right right")
        low, high = re.search(r"▼ (\d+)(?: to (\d+))? steps", user.text).groups()
        cap = re.search(r"games by steps · cap (\d)", user.text)[1]
        await user.press("enter end")
        await user.see("Nash equilibrium", "uniform:12")
        assert int(low) <= user.explorer.state.step <= int(high or low)
        assert user.explorer.state.run_spec.solver.formatted_options()["cap"] == cap


async def test_the_longest_run_opens(explore):
    async with explore(size=(120, 36)) as user:
        await user.submit("S", **SMALL)
        await user.see("done")
        longest = re.search(r"cap \d: longest (\d+)", user.text)[1]
        await user.press("M")
        await user.see(r"The longest run of cap \d")
        await user.press("end")
        await user.see(f"step {longest} of {longest}")


async def test_the_panel_writes_a_chart_and_the_commands_csv(explore):
    small = SMALL | {"games": 50}
    async with explore(size=(120, 36)) as user:
        await user.submit("S", **small)
        await user.see("done")
        await user.press("X enter enter")
        await user.see("Wrote 1 chart to sweep-means.svg")
        await user.press("X CSV enter enter")
        await user.see("Wrote the rows of 50 games")
    assert ">mean steps by cap<" in Path("sweep-means.svg").read_text()
    lhtui.sweep(**small, csv="direct.csv")
    assert Path("sweep.csv").read_text() == Path("direct.csv").read_text()


async def test_every_chart_draws_on_both_scales(explore):
    async with explore() as user:
        await user.submit("S", **SMALL)
        await user.see("done")
        for title in (
            "by steps",
            "by steps",
            "support size",
            "mean steps",
            "lh: longest",
            "fall back",
            "solved within",
            "per game",
            "99.5%",
        ):
            await user.press("c L")
            await user.see(title)
            await user.press("L")
            assert "to draw" not in user.text


async def test_a_preset_ends_with_the_papers_claim(explore):
    async with explore() as user:
        await user.press("P capped-100 enter")
        await user.see("agrees +shape: paper not monotonic")


async def test_a_saved_sweep_is_reopened_and_continued(explore):
    async with explore() as user:
        await user.submit("S", size=20, method="lh", games=1_000_000)
        await user.see("games by steps")
    async with explore() as user:
        await user.press("O enter")
        await user.see("stopped at|done")
        await user.press("s")
        await user.see("done")
        mean = user.explorer.sweep.results.points[0].summary.steps.mean
    assert mean == lhtui.sweep(size=20, games=1_000_000)["points"][0]["mean"]


async def test_a_hidden_option_stays_out_of_the_sweep(explore):
    async with explore() as user:
        await user.submit("S", family="blotto", size=0, method="lh", hills=2, rho=0.5, games=5)
        await user.submit(family="tournament", size=4, subset=3)
        await user.see("done")
        command = user.explorer.sweep.results.plan.command()
        assert command == "lhtui sweep --family tournament --size 4 --method lh --subset 3 --games 5"


async def test_a_bad_setting_is_named_in_the_form(explore):
    async with explore() as user:
        await user.submit("S", size=0)
        await user.see("size must be")


async def test_a_sweep_over_files_names_a_bad_one_and_leads_to_the_others(explore):
    paths = write_games("games", 6)
    Path("games/broken.txt").write_text("1 2\n3\n")
    steps = [lhtui.solve(lhtui.load(path, costs=True)).steps for path in paths]
    async with explore() as user:
        await user.submit("S", files="games", read_as="costs", method="lh")
        await user.see("left out games/broken.txt")
        await user.press("escape")
        await user.see("done: 6 games", "1 file left out")
        await user.press("9 right enter")
        await user.see(f"A game with .*{paths[steps.index(min(steps))]}")
        await user.press("M")
        await user.see(f"took {max(steps)} steps: {paths[steps.index(max(steps))]}")
        await user.press("end")
        await user.see("Nash equilibrium", f"step {max(steps)}")
        Path("games/broken.txt").write_text(Path(paths[0]).read_text())
        await user.press("s")
        await user.see("done: 7 games")
        await user.press("S end ,shortest enter")
        await user.see("lh, shortest", "done: 7 games")
        Path(paths[2]).write_text("1,1")
        await user.press("X CSV enter enter")
        await user.see(f"differ now .{paths[2]}")


async def test_the_table_of_points_gets_its_rows_before_the_findings_do(explore):
    async with explore(size=(80, 24)) as user:
        await user.submit("S", size="6,8,10", method="lh,capped,interleaved,shortest", cap=10, games=20)
        await user.see("done")
        await user.press(" ".join("c" * (len(user.explorer.charts.kinds) - 1)))
        await user.see("size 6, lh", "size 10, shortest", "growth exponent")


async def test_the_statistics_under_the_chart_of_supports_say_that_they_count_steps(explore):
    async with explore() as user:
        await user.submit("S", size=5, method="lh", games=7)
        await user.see("done")
        await user.press("c c")
        await user.see("games by steps · shortest runs")
        await user.press("c")
        await user.see("games by support size", r"steps +games +mean +error")


async def test_an_export_writes_its_own_sweep_though_another_is_opened_behind_the_dialog(explore):
    async with explore() as user:
        await user.submit("S", size=5, method="lh", games=7)
        await user.see("done")
        await user.press("X CSV enter")
        user.explorer.sweep.show(Results.empty(make_plan({"size": 9})))
        await user.press("enter")
        await user.see("Wrote the rows of 7 games")
