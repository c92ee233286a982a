"""The commands suggest `auto` for slow runs that it can replace."""

import pytest

from lhtui.views.steps import advice


@pytest.mark.parametrize(
    ("arguments", "suggested"),
    [
        ("hard:6 --max-steps 30", True),
        ("hard:6 --method doubling --max-steps 30", True),
        ("hard:6 --method tracing --max-steps 1", True),
        ("hard:6 --method auto --max-steps 1", False),
        ("hawk-dove --method symmetric --max-steps 1", False),
        ("matching-pennies --prior 1,0:1,0 --max-steps 1", False),
    ],
)
def test_solve_suggests_it_if_the_limit_ends_a_run(command, arguments, suggested):
    code, _, errors = command("solve", *arguments.split())
    assert (code, "--method auto" in errors) == (1, suggested)


@pytest.mark.parametrize("arguments", ["solve", "solve --method support", "trace", "trace -o path.txt"])
@pytest.mark.parametrize(("seconds", "times"), [(0, 1), (1000, 0)])
def test_the_clock_decides_and_the_advice_comes_once(command, monkeypatch, arguments, seconds, times):
    monkeypatch.setattr(advice, "SLOW_SECONDS", seconds)
    name, *options = arguments.split()
    code, _, errors = command(name, "hard:4", *options)
    assert (code, errors.count("--method auto")) == (0, times)


@pytest.mark.parametrize(("methods", "suggested"), [("lh", True), ("lh,doubling", True), ("lh,auto", False)])
def test_a_sweep_suggests_it_for_unfinished_runs(command, methods, suggested):
    errors = command("sweep", "--size", "20", "--games", "50", "--max-steps", "3", "--method", methods)[2]
    assert ("--method auto" in errors) == suggested
