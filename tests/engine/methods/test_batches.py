from threading import Timer

import pytest

import lhtui
from lhtui.common.stopping import StopFlag, Stopped
from lhtui.engine.families.registry import read_spec
from lhtui.engine.methods.batches import solve_batch
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.sweeps.sources import GeneratedSource
from tests.support.games import PATH_METHODS, solver


@pytest.mark.parametrize(
    "spec",
    [
        "uniform:7x12",
        "uniform:1",
        "covariant:9,rho=-0.7,seed=4",
        "covariant:8,rho=1",
        "integer:6x5,max=2",
        "hard:4",
        "integer:12,max=1",
        "integer:4,max=0",
    ],
)
def test_solvers_that_share_their_paths_get_what_each_gets_alone(spec):
    source, limit = GeneratedSource(read_spec(spec)), 40
    solvers = [
        *(solver(name, cap=3) for name in PATH_METHODS),
        *(solver("capped", cap=cap) for cap in (1, 9, 2)),
    ]
    for each, (outcomes, _) in zip(
        solvers, solve_batch(source, solvers, range(5, 30), limit, StopFlag()), strict=True
    ):
        for index, outcome in enumerate(zip(*outcomes, strict=True), 5):
            run = run_solver(Walker(source.game(index)), each, limit)
            support = sum(map(bool, run.x + run.y)) if run.finished else 0
            assert outcome == (run.steps, run.label or 0, run.fallback, support)


def test_shared_time_goes_to_the_solvers_by_the_work_that_each_needs():
    solvers = [solver("capped"), solver("lh")]
    capped, plain = solve_batch(
        GeneratedSource(read_spec("uniform:80")), solvers, range(50), UNLIMITED, StopFlag()
    )
    assert 0 < capped.seconds < plain.seconds / 5


def test_a_batch_makes_room_for_a_large_support():
    source = GeneratedSource(read_spec("covariant:200,rho=-1"))
    ((outcomes, _),) = solve_batch(source, [solver()], range(2), UNLIMITED, StopFlag())
    assert outcomes.steps.tolist() == [lhtui.solve(source.game(index)).steps for index in range(2)]
    assert outcomes.support.min() > 2 * 72


def test_the_stop_flag_ends_an_endless_batch():
    stop, source = StopFlag(), GeneratedSource(read_spec("covariant:500,rho=-0.7"))
    solve_batch(source, [solver()], range(1), 10, stop)
    Timer(0.2, stop.set).start()
    with pytest.raises(Stopped):
        solve_batch(source, [solver()], range(1), UNLIMITED, stop)
