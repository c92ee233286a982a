"""The explorer loses nothing by quitting, stopping, copying or sharing a sweep's file."""

import asyncio
import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from threading import Event

import pytest

import lhtui
from lhtui.files.writing import OutputFile
from lhtui.sweeps.saved import load_sweep, save_sweep
from tests.support.processes import until

SAVED = Path("s.json")


@pytest.fixture
def disk(monkeypatch):
    """Writes wait until this is set."""
    ready = Event()
    monkeypatch.setattr(os, "fsync", lambda _: ready.wait())
    yield ready
    ready.set()


@pytest.mark.parametrize("keys", ["W", "t enter"])
async def test_quitting_waits_for_a_file_and_says_so(explore, disk, keys):
    async with explore() as user:
        await user.press(f"{keys} ctrl+u g.nfg enter q")
        try:
            await user.see("quitting once the file is written")
            assert user.app.return_code is None
        finally:
            disk.set()
        await asyncio.to_thread(until, lambda: user.app.return_code is not None, "the exit")
        assert (user.app.return_code, Path("g.nfg").exists()) == (0, True)


@pytest.mark.parametrize("keys", ["W", "t enter"])
async def test_x_stops_a_write_and_the_quitting(explore, disk, keys):
    Path("g.nfg").write_text("old")
    async with explore() as user:
        await user.press(f"{keys} ctrl+u g.nfg enter down enter q")
        writing = user.explorer.jobs.running["write"].thread
        await user.press("x")
        disk.set()
        writing.join()
        await user.see("Stopped")
        assert (user.app.return_code, Path("g.nfg").read_text()) == (None, "old")
    assert not list(Path().glob(".*"))


async def test_a_long_copy_is_offered_as_a_file(explore):
    payoffs = [[1] + [0] * 1499]
    Path("wide.json").write_text(f'{{"A": {payoffs}, "B": {payoffs}}}')
    async with explore("wide.json") as user:
        await user.press("end")
        await user.settle()
        await user.press("y")
        await user.see("write a file", "copy anyway")
        await user.press("enter enter")
        await user.see("Wrote the equilibrium")
        assert user.app.clipboard == ""
    assert Path("wide-equilibrium.txt").read_text() == f"x = (1), y = (1{', 0' * 1499}), payoffs = (1, 1)\n"


async def open_half_a_sweep(user):
    lhtui.sweep(size=4, games=10, out=SAVED)
    half = load_sweep(SAVED)
    with closing(OutputFile(SAVED)) as out:
        save_sweep(replace(half, plan=replace(half.plan, games=20)), out)
    await user.press("O s.json enter")
    await user.settle()


async def test_a_sweep_is_read_afresh_before_it_goes_on(explore):
    async with explore() as user:
        await open_half_a_sweep(user)
        lhtui.sweep(resume=SAVED, games=50)
        await user.press("s")
        await user.settle()
        assert user.explorer.sweep.results.points[0].summary.games == 50
    assert load_sweep(SAVED).points[0].summary.games == 50


async def test_a_sweep_that_another_is_writing_does_not_go_on(explore):
    async with explore() as user:
        await open_half_a_sweep(user)
        with closing(OutputFile(SAVED)):
            await user.press("s")
            await user.see("being written by another run")
    assert load_sweep(SAVED).points[0].summary.games == 10
