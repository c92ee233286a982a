"""A sweep's files lose nothing to a second writer, a stream or a failure."""

import json
import os
from pathlib import Path

import pytest

import lhtui
from lhtui.sweeps.runner import Runner
from lhtui.sweeps.saved import load_sweep
from tests.support.processes import start, until

SAVED, TABLE = Path("s.json"), Path("t.csv")


def fail_after(monkeypatch, games, error):
    collect = Runner._collect

    def failing(runner, future):
        collect(runner, future)
        if runner._rows.count >= games:
            raise error

    monkeypatch.setattr(Runner, "_collect", failing)


def test_a_second_writer_is_refused_until_the_first_is_killed():
    with start("sweep", "--size", 5, "--games", 10**8, "--out", SAVED, "--csv", TABLE) as first:
        try:
            until(SAVED.exists, "the first save")
            for options in ({"resume": SAVED}, {"size": 4, "out": SAVED}, {"size": 4, "csv": TABLE}):
                with pytest.raises(lhtui.GameError, match="being written by another run"):
                    lhtui.sweep(**options)
        finally:
            first.kill()
    games = load_sweep(SAVED).points[0].summary.games + 1
    assert lhtui.sweep(resume=SAVED, games=games)["complete"]
    assert sorted(os.listdir()) == [SAVED.name, TABLE.name]


def test_rows_are_added_to_standard_output_without_the_report():
    lhtui.sweep(size=4, games=3, csv=TABLE)
    before = TABLE.read_text()
    with TABLE.open("a") as file:
        _, said = start("sweep", "--size", 4, "--games", 3, "--csv", "/dev/stdout", stdout=file).communicate()
    assert TABLE.read_text() == 2 * before
    assert "mean" in said


def test_standard_output_gets_one_whole_sweep():
    with SAVED.open("w") as file:
        start("sweep", "--size", 4, "--games", 9, "--out", "/dev/stdout", "--json", stdout=file).communicate()
    assert load_sweep(SAVED).complete


def test_a_stream_that_is_resumed_is_not_written():
    lhtui.sweep(size=4, games=3, out=SAVED)
    before = SAVED.read_text()
    with SAVED.open() as file:
        assert lhtui.sweep(resume=f"/dev/fd/{file.fileno()}", games=6)["points"][0]["games"] == 6
    assert SAVED.read_text() == before


def test_a_read_only_sweep_can_be_shown_but_not_taken_further():
    document = lhtui.sweep(size=4, games=3, out=SAVED)
    SAVED.chmod(0o444)
    assert lhtui.sweep(resume=SAVED) == document
    with pytest.raises(lhtui.GameError, match="read-only"):
        lhtui.sweep(resume=SAVED, games=6)


@pytest.mark.parametrize("change", [{"version": 99}, {"options": {"family": "future"}}])
def test_a_newer_sweep_is_not_replaced(change):
    newer = json.dumps(lhtui.sweep(size=4, games=3) | {"complete": False} | change)
    SAVED.write_text(newer)
    with pytest.raises(lhtui.GameError, match="newer version"):
        lhtui.sweep(size=4, games=3, out=SAVED)
    assert SAVED.read_text() == newer


def test_a_torn_sweep_is_replaced():
    lhtui.sweep(size=4, games=3, out=SAVED)
    os.truncate(SAVED, 100)
    lhtui.sweep(size=4, games=3, out=SAVED)
    assert load_sweep(SAVED).complete


@pytest.mark.parametrize("error", [lhtui.GameError("lost"), KeyboardInterrupt()])
def test_a_sweep_that_fails_keeps_the_rows_of_its_saved_games(monkeypatch, error):
    fail_after(monkeypatch, 5, error)
    with pytest.raises(type(error)):
        lhtui.sweep(size=4, games=10**6, out=SAVED, csv=TABLE)
    assert len(TABLE.read_text().splitlines()) - 1 == load_sweep(SAVED).points[0].summary.games >= 5


def test_a_resumed_sweep_that_fails_early_keeps_the_fuller_table(monkeypatch):
    lhtui.sweep(size=4, games=5000, out=SAVED, csv=TABLE)
    before = TABLE.read_text()
    fail_after(monkeypatch, 1, lhtui.GameError("lost"))
    with pytest.raises(lhtui.GameError, match="lost"):
        lhtui.sweep(resume=SAVED, games=6000, csv=TABLE, workers=1)
    assert TABLE.read_text() == before
