import pytest

import lhtui
from lhtui.common import system
from lhtui.engine.kernel.footprint import FIRST_SLOTS, memory_needed
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.runner import check_memory


@pytest.fixture(autouse=True)
def one_gigabyte(monkeypatch):
    monkeypatch.setattr(system, "available_memory", lambda: 2**30)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "shortest", "size": 200_000},
        {"method": "interleaved", "size": 200_000},
        {"method": "capped", "size": 20_000, "cap": 2},
        {"method": "capped", "size": 20_000, "games": 100_000},
    ],
)
def test_races_and_likely_fallbacks_count_against_the_memory(options):
    with pytest.raises(lhtui.GameError, match="memory"):
        check_memory(make_plan({"games": 100} | options), 1)


@pytest.mark.parametrize("options", [{"size": 200_000}, {"size": 20_000, "cap": 2, "max_steps": 50_000}])
def test_a_fallback_that_is_unlikely_or_out_of_reach_does_not_count(options):
    assert check_memory(make_plan({"method": "capped", "games": 100} | options), 1) is None


def test_a_path_that_outgrows_the_memory_ends_with_a_message(monkeypatch):
    monkeypatch.setattr(system, "NEGLIGIBLE_BYTES", 0)
    monkeypatch.setattr(system, "available_memory", lambda: memory_needed((400, 400), FIRST_SLOTS))
    game = lhtui.load("covariant:400,rho=-1")
    assert lhtui.solve(game, max_steps=10).steps == 10
    with pytest.raises(lhtui.GameError, match=r"has grown too large.*memory"):
        lhtui.solve(game)
