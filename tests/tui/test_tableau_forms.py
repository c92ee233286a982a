async def test_the_form_reaches_the_screen_the_command_and_the_saved_place(explore):
    async with explore(label=2, size=(120, 36)) as user:
        await user.press("right K")
        await user.see(r"s4 +7/3 +0 +8/3 +1 +-1/3 += +2/3")
        await user.press("K Y")
        await user.see(r"s4 +14 +0 +16 +6 +-2 += +4", "scaled by 6")
        assert user.app.clipboard == "lhtui von-stengel --label 2 --step 1 --tableau integer"
    async with explore(size=(120, 36)) as user:
        await user.press("r")
        await user.see("Back at", r"s4 +14 +0 +16")


async def test_a_hint_in_practice_speaks_of_the_signs_on_screen(explore):
    async with explore(label=2) as user:
        await user.press("K right right right p right y4 enter y5 enter")
        await user.see("its entry is 0. Look at the positive ones")
