import lhtui
from lhtui.engine.paths.remembered import CHECKPOINT, Path
from lhtui.engine.paths.walkers import choose_walker, walk_to
from lhtui.engine.pivoting.position import ARTIFICIAL, drop


def test_any_step_of_a_long_path_can_be_looked_up():
    game = lhtui.load("covariant:150,rho=-0.7,seed=1")
    path, walker = Path(150, ARTIFICIAL, 1), choose_walker(game)
    while path.end.steps < 2 * CHECKPOINT + 5:
        path.extend(walker, 2 * CHECKPOINT + 5)
    for step in (0, 31, 33, CHECKPOINT - 1, CHECKPOINT, 2 * CHECKPOINT + 5):
        assert path.cursor(step) == walk_to(walker, drop(1, 150), step, lambda _: None)
