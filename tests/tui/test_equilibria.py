async def test_enter_goes_to_the_equilibrium_at_the_top_of_a_sorted_list(explore):
    async with explore() as user:
        await user.press("b")
        await user.see("3 extreme", "by Row's payoff", r"▸ +2 +yes +\+1 +4, 8/3")
        await user.press("enter")
        await user.see(r"Nash equilibrium: x = \(0, 1/3, 2/3\)")


async def test_the_picture_searches_once_and_shares_what_it_finds(explore):
    async with explore("continuum") as user:
        await user.press("8")
        await user.see("▓ continuum")
        await user.settle()
        found = user.explorer.analysis.equilibrium_list
        await user.press("right 7")
        assert not user.explorer.jobs.running
        assert user.explorer.analysis.equilibrium_list is found


async def test_a_picture_without_a_triangle_needs_no_search(explore):
    async with explore("uniform:30") as user:
        await user.press("7")
        assert "equilibria" in user.explorer.jobs.running
        await user.press("8")
        assert "equilibria" not in user.explorer.jobs.running


async def test_the_pairs_follow_the_label_that_is_dropped(explore):
    async with explore() as user:
        await user.press("7")
        await user.see("paths of label 1", r"#0 \(-1\) +●─+ 2 pivots ─+● +#1")
        await user.press("d 2 enter")
        await user.see("paths of label 2", r"#0 \(-1\) +●─+ 4 pivots ─+● +#2")


async def test_the_list_opens_on_the_equilibrium_on_screen_in_every_order(explore):
    async with explore(label=2) as user:
        await user.press("7 down down 7 end 7")
        for _ in range(5):
            await user.see(r"▸ +2 [^┃]*\{M, B\} × \{L, R\} +← on screen")
            await user.press("b")
        await user.press("home")
        assert "on screen" not in user.text
