from pathlib import Path


async def test_an_exercise_is_generated_and_exported_with_blanks(explore):
    async with explore() as user:
        await user.press("n ctrl+u exercise enter")
        await user.see("This game is exercise:3,steps=6")
        await user.press("t exercise enter enter")
        await user.see("Wrote the exercise")
        assert "Step 6\n" in next(Path().glob("*-exercise.txt")).read_text()


async def test_a_game_too_large_for_an_exercise_is_refused_before_a_file_is_named(explore):
    async with explore("integer:13") as user:
        await user.press("t exercise enter")
        await user.see("too large for an exercise")
