from fractions import Fraction

import pytest
from hypothesis import given

import lhtui
from lhtui.engine.kernel.loading import TRACING, prepare
from lhtui.engine.methods.tracing import Tracer
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.lemke import lemke_start
from lhtui.engine.stepping.tracing import Beliefs
from tests.support.games import games

STAG_HUNT = lhtui.Game([[4, 0], [3, 3]], [[4, 3], [0, 3]])


def cursors_of(tracer, game):
    vertex = lemke_start(game.shape)
    while not vertex.ended:
        before = vertex
        left, vertex = tracer.advance(vertex, 1000)
        yield from (before.after(left[: count + 1]) for count in range(len(left)))


@pytest.mark.parametrize(
    ("prior", "x"), [(None, (0, 1)), ("4,1:4,1", (1, 0)), (([2, 1], [0.7, 0.3]), (0, 1))]
)
def test_a_stag_is_hunted_only_if_the_prior_gives_it_more_than_three_quarters(prior, x):
    run = lhtui.solve(STAG_HUNT, "tracing", prior=prior)
    assert (run.x, run.y, run.label) == (x, x, None)


@given(games())
def test_at_every_step_each_player_best_responds_to_the_prior_and_the_play(game):
    (m, n), tracer = game.shape, Tracer(Walker(game), None)
    for vertex in cursors_of(tracer, game):
        traced = Beliefs(tracer.system, vertex)
        t, play = traced.t, traced.play[0] | traced.play[1]
        x = [t / m + (1 - t) * play.get(row + 1, 0) for row in range(m)]
        y = [t / n + (1 - t) * play.get(m + column + 1, 0) for column in range(n)]
        assert sum(x) == sum(y) == 1
        of_rows = [sum(game.A[i, j] * y[j] for j in range(n)) for i in range(m)]
        of_columns = [sum(game.B[i, j] * x[i] for i in range(m)) for j in range(n)]
        for label in play:
            assert (of_rows + of_columns)[label - 1] == max(of_rows if label <= m else of_columns)
    assert t == 0


def assert_the_kernel_takes_the_exact_path(game, prior=None):
    prepare(TRACING)
    walker = Walker(game)
    in_kernel = Tracer(walker, prior, uses_kernel=True)
    assert list(cursors_of(in_kernel, game)) == list(cursors_of(Tracer(Walker(game), prior), game))
    return walker.flint_decisions


@given(games())
def test_the_kernel_takes_the_exact_path_through_ties(game):
    assert_the_kernel_takes_the_exact_path(game)


@pytest.mark.parametrize("spec", ["covariant:22,rho=-0.8", "covariant:30x9,rho=-1", "uniform:1x5"])
def test_the_kernel_needs_no_help_without_ties(spec):
    game = lhtui.load(spec)
    assert assert_the_kernel_takes_the_exact_path(game) == 0
    prior = {1: 3}, {game.labels[-1]: 2, game.labels[-2]: 5}
    assert assert_the_kernel_takes_the_exact_path(lhtui.Game(list(game.A), list(game.B)), prior) == 0


@pytest.mark.parametrize("seed", range(4))
def test_the_kernel_leaves_near_ties_to_flint(seed):
    tied, noise = lhtui.load(f"integer:9,max=2,seed={seed}"), lhtui.load(f"uniform:9,seed={seed}")
    nearly = [
        [
            [a + b * Fraction(1, 10**15) for a, b in zip(*rows, strict=True)]
            for rows in zip(*pair, strict=True)
        ]
        for pair in ((tied.A, noise.A), (tied.B, noise.B))
    ]
    assert_the_kernel_takes_the_exact_path(lhtui.Game(*nearly))


@pytest.mark.parametrize(
    ("options", "spec"), [({"rho": -0.7}, "covariant:9,rho=-0.7"), ({"max": 3}, "integer:9,max=3")]
)
def test_a_sweep_counts_what_solving_each_game_does(options, spec):
    (point,) = lhtui.sweep(size=9, method="tracing", games=30, max_steps=15, **options)["points"]
    runs = [lhtui.solve(lhtui.load(f"{spec},index={index}"), "tracing", max_steps=15) for index in range(30)]
    assert point["unfinished"] == sum(not run.finished for run in runs)
    assert point["mean"] == pytest.approx(sum(run.steps for run in runs) / 30)


def test_floats_and_fractions_agree_on_a_game_that_outgrows_the_first_slots():
    game = lhtui.load("covariant:150,rho=-1")
    rough, exact = (lhtui.solve(game, "tracing", arithmetic=each) for each in ("float", "exact"))
    assert rough.steps == exact.steps
    assert rough.x == pytest.approx(exact.x, abs=1e-12)
    assert sum(map(bool, exact.x)) > 72


@pytest.mark.parametrize(
    ("prior", "cause"),
    [
        ("1,1", "like 1,1,2:1,3"),
        ("1,1,1:1,1", "2×2"),
        ("1,-1:1,1", "negative"),
        ("0,0:1,1", "positive"),
        ("a,1:1,1", "prior"),
        (3, "like"),
    ],
)
def test_a_bad_prior_is_refused_with_the_cause(prior, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        lhtui.solve(STAG_HUNT, "tracing", prior=prior)
