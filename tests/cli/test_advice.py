"""The commands suggest `doubling` for paths that nothing cuts."""

import pytest

from lhtui.cli import solve
from lhtui.engine.methods.walkers import Walker


@pytest.mark.parametrize(
    ("options", "suggested"),
    [
        ("--max-steps 30", True),
        ("--cap 2 --max-steps 30", True),
        ("--cap 2 --max-steps 22", False),
        ("--method doubling --max-steps 30", False),
        ("--method interleaved --max-steps 30", False),
        ("--max-steps 88", False),
    ],
)
def test_solve_suggests_it_if_the_limit_ends_a_plain_path_or_a_fallback(command, options, suggested):
    assert ("--method doubling" in command("solve", "hard:6", *options.split())[2]) == suggested


def test_solve_suggests_it_once_while_a_path_runs_long(command, monkeypatch):
    monkeypatch.setattr(solve, "LONG_SECONDS", 0)
    monkeypatch.setattr(solve, "choose_walker", lambda game, _: Walker(game))
    code, _, errors = command("solve", "hard:6")
    assert (code, errors.count("--method doubling"), "this path is long" in errors) == (0, 1, True)


@pytest.mark.parametrize(
    ("methods", "suggested"), [("lh", True), ("lh,doubling", False), ("shortest", False)]
)
def test_a_sweep_suggests_it_for_unfinished_plain_paths(command, methods, suggested):
    errors = command("sweep", "--size", "20", "--games", "50", "--max-steps", "3", "--method", methods)[2]
    assert ("--method doubling" in errors) == suggested
