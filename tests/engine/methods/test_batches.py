from threading import Timer

import pytest

import lhtui
from lhtui.common.stopping import StopFlag, Stopped
from lhtui.engine.families.specs import read_spec
from lhtui.engine.methods.batches import BatchSolver
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.sweeps.sources import Generated
from tests.support.games import PATH_METHODS, solver


@pytest.mark.parametrize("method", PATH_METHODS)
@pytest.mark.parametrize(
    "spec",
    [
        "uniform:7x12",
        "uniform:1",
        "covariant:9,rho=-0.7,seed=4",
        "covariant:8,rho=1",
        "integer:6x5,max=2",
        "hard:4",
    ],
)
def test_a_batch_gives_what_each_game_gives_alone(spec, method):
    spec, limit = read_spec(spec), 40
    batch = BatchSolver(Generated(spec), StopFlag()).solve(solver(method, cap=3), 5, 25, limit)
    for index, outcome in enumerate(zip(*batch, strict=True), 5):
        run = lhtui.solve(spec.at(index).game(), method, cap=3, arithmetic="exact", max_steps=limit)
        support = sum(map(bool, run.x + run.y)) if run.finished else 0
        assert outcome == (run.steps, run.label or 0, run.fallback, support)


def test_the_stop_flag_ends_an_endless_batch():
    stop = StopFlag()
    batches = BatchSolver(Generated(read_spec("covariant:500,rho=-0.7")), stop)
    batches.solve(solver(), 0, 1, 10)
    Timer(0.2, stop.set).start()
    with pytest.raises(Stopped):
        batches.solve(solver(), 0, 1, UNLIMITED)
