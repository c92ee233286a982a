import csv
import json
import os
import pickle
import shutil
import weakref
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest

import lhtui
from lhtui.common.stopping import StopFlag, Stopped
from lhtui.files.writing import OutputFile
from lhtui.sweeps import sources
from lhtui.sweeps.batch import Batch, run_batch
from lhtui.sweeps.resume import start_or_resume
from lhtui.sweeps.runner import Runner, ThreadPool
from lhtui.sweeps.saved import save_sweep
from tests.support.games import write_games

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture
def paths():
    return write_games("games", 12)


def steps_of(paths, method="lh", **read_options):
    return [lhtui.solve(lhtui.load(path, **read_options), method).steps for path in paths]


def counts(point):
    return {int(steps): count for steps, count in point["steps"].items()}


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text().splitlines(keepends=True)))


def timeless(document):
    return [point | {"seconds": 0} for point in document["points"]]


def planned():
    with start_or_resume({}, files="games") as start:
        return start.results


def save_partly(games):
    """A save as a sweep leaves it that is stopped after so many games."""

    class Stopping(ThreadPool):
        def submit(self, batch):
            if runner.results.points[0].summary.games >= games:
                raise Stopped
            return super().submit(batch)

    with closing(OutputFile(Path("s.json"))) as out, pytest.MonkeyPatch.context() as patch:
        patch.setattr(sources, "BATCH_BYTES", 0)
        runner = Runner(planned(), Stopping(1, []), save=lambda results: save_sweep(results, out))
        with pytest.raises(Stopped):
            runner.run()


def test_a_sweep_over_files_equals_solving_each(paths, command):
    more = write_games("games/deeper", 2)
    Path("games/.hidden").write_text("no game")
    code, out, _ = command("sweep", paths[3], "--method", "lh,shortest", "games/", "--json", "--csv", "r.csv")
    assert code == 0
    paths = sorted(paths + more)
    for point in json.loads(out)["points"]:
        steps = steps_of(paths, point["method"])
        assert counts(point) == Counter(steps)
        assert point["longest"] == paths[steps.index(max(steps))]
        rows = [row for row in rows_of("r.csv") if row["method"] == point["method"]]
        assert [(row["game"], int(row["steps"])) for row in rows] == list(zip(paths, steps, strict=True))
        assert [(int(row["rows"]), int(row["columns"])) for row in rows] == [
            lhtui.load(p).shape for p in paths
        ]


def test_the_last_column_of_a_generated_sweep_opens_its_game():
    lhtui.sweep(family="covariant,hard", size=6, rho=-0.5, games=12, csv="r.csv")
    rows = rows_of("r.csv")
    assert list(rows[0])[-1] == "game"
    assert steps_of(row["game"] for row in rows) == [int(row["steps"]) for row in rows]


def test_no_name_becomes_a_formula_or_tears_a_row(paths):
    names = sorted(["=1+1", "-x", "@a", '+b,"c"\nd', "12", "a;=b"])
    for name in names:
        shutil.copy(paths[0], name)
    lhtui.sweep(files=names, csv="r.csv")
    cells = [row["game"] for row in rows_of("r.csv")]
    assert sorted(os.path.normpath(cell) for cell in cells) == names
    assert all(cell[0] in ".a" for cell in cells)
    assert '"a;=b"' in Path("r.csv").read_text()


@pytest.mark.parametrize("read_options", [{"zero_sum": True}, {"symmetric": True, "costs": True}])
def test_read_options_hold_for_every_file_and_for_the_command_that_opens_one(read_options, command):
    Path("lone.txt").write_text("1 7 3\n4 2 6\n5 9 0")
    [point] = lhtui.sweep(files=Path("lone.txt"), **read_options)["points"]
    assert [point["max"]] == steps_of(["lone.txt"], **read_options)
    flags = [f"--{name.replace('_', '-')}" for name in read_options]
    assert f"lhtui lone.txt {' '.join(flags)} --method lh" in command("sweep", "lone.txt", *flags)[1]


def test_a_readers_warning_is_printed(command):
    Path("total.txt").write_text("U 5 2\nD 3 4\nMax 5 4")
    code, _, errors = command("sweep", "total.txt", "--zero-sum")
    assert (code, "total.txt: " in errors, "read as a strategy" in errors) == (0, True, True)
    with pytest.warns(UserWarning, match="total.txt: .*read as a strategy"):
        lhtui.sweep(files="total.txt", zero_sum=True)


def test_unreadable_files_are_named_and_the_rest_finish(paths, command):
    Path("games/broken.txt").write_text("1 2\n3\n")
    os.mkfifo("games/pipe")
    for words in (["games", "gone.nfg", "--out", "games/s.json"], ["--resume", "games/s.json"]):
        code, out, errors = command("sweep", *words, "--json")
        assert (code, json.loads(out)["points"][0]["games"]) == (2, len(paths))
        assert all(f"left out {name}: " in errors for name in ("games/broken.txt", "games/pipe", "gone.nfg"))
    assert "s.json" not in command("sweep", "games")[2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["games", "--size", "5", "--seed", "1"], "size and seed are for generated games"),
        (["games", "--games", "5"], "games is for generated games"),
        (["--costs"], "only a sweep over files takes --costs"),
        (["gone"], "gone: no such file"),
        (["empty"], "no file to sweep in 'empty'"),
        (["--resume", "s.json", "--games", "20"], "games is for generated games"),
        (["--resume", "s.json", "--costs"], "made without --costs"),
        (["--resume", "s.json", "empty"], "files differ"),
    ],
)
def test_what_makes_no_sense_is_refused_by_name(paths, command, words, cause):
    os.mkdir("empty")
    lhtui.sweep(files="games", out="s.json")
    code, out, errors = command("sweep", *words)
    assert (code, out, cause in errors) == (2, "", True)


def test_resuming_from_another_folder_gives_the_unbroken_result(paths, monkeypatch):
    whole = lhtui.sweep(files="games")
    save_partly(3)
    monkeypatch.chdir("games")
    assert timeless(lhtui.sweep(resume="../s.json")) == timeless(whole)


@pytest.mark.parametrize("harm", [os.remove, lambda path: Path(path).write_text("1,1")])
def test_resuming_refuses_once_a_counted_file_differs(paths, command, harm):
    save_partly(3)
    lhtui.sweep(files="games", out="whole.json")
    before = Path("s.json").read_bytes()
    harm(paths[1])
    code, out, errors = command("sweep", "--resume", "s.json")
    assert (code, out, paths[1] in errors, Path("s.json").read_bytes()) == (2, "", True, before)
    code, out, errors = command("sweep", "--resume", "whole.json")
    assert (code, "12 games" in out, f"out of date for {paths[1]}" in errors) == (2, True, True)


def test_files_that_differ_before_their_turn_are_left_out(paths, command):
    save_partly(2)
    os.remove(paths[5])
    shutil.copy(paths[0], paths[8])
    code, out, errors = command("sweep", "--resume", "s.json", "--json", "--csv", "resumed.csv")
    assert (code, paths[5] in errors, f"{paths[8]}: it has changed" in errors) == (2, True, True)
    os.remove(paths[8])
    assert timeless(json.loads(out)) == timeless(lhtui.sweep(files="games", csv="fresh.csv"))
    assert rows_of("resumed.csv") == rows_of("fresh.csv")


def test_a_batch_travels_with_its_files_and_no_others(paths):
    plan, steps = planned().plan, steps_of(paths[2:5])
    packed = pickle.dumps(plan.files.portable(range(2, 5)))
    assert [Path(path).read_bytes() in packed for path in paths[1:6]] == [False, True, True, True, False]
    shutil.rmtree("games")
    done = run_batch(Batch(pickle.loads(packed), plan.solvers, 2, 3, plan.limit, True), StopFlag())
    assert done.outcomes[0].steps.tolist() == steps


def test_games_are_let_go_one_by_one(paths, monkeypatch):
    read, games, alive = sources.read_file, [], []

    def counting(file, read_options):
        loaded = read(file, read_options)
        games.append(weakref.ref(loaded.game))
        alive.append(sum(game() is not None for game in games))
        return loaded

    monkeypatch.setattr(sources, "read_file", counting)
    lhtui.sweep(files="games", method="lh,capped", workers=1)
    assert len(alive) == 2 * len(paths)
    assert max(alive) <= 3


def test_a_stored_sweep_over_files_opens_and_goes_on():
    shutil.copytree(DATA / "sweep-2", ".", dirs_exist_ok=True)
    stored = json.loads(Path("sweep.json").read_text())
    assert (stored["version"], stored["complete"]) == (2, False)
    with pytest.warns(UserWarning, match="left out games/notes.txt"):
        resumed = lhtui.sweep(resume="sweep.json")
    paths = sorted(map(str, Path("games").glob("*.json")))
    assert counts(resumed["points"][0]) == Counter(steps_of(paths))


def test_only_a_sweep_over_files_needs_version_2(paths):
    assert (lhtui.sweep(games=1)["version"], lhtui.sweep(files="games")["version"]) == (1, 2)


def test_symmetric_leaves_out_the_files_that_it_refuses(command, tmp_path):
    (tmp_path / "fair.txt").write_text("0,0 3,1\n1,3 2,2\n")
    (tmp_path / "unfair.txt").write_text("0,0 3,1\n1,4 2,2\n")
    code, out, errors = command("sweep", "fair.txt", "unfair.txt", "--method", "symmetric")
    assert code == 2
    assert "unfair.txt: symmetric needs B = A transposed" in errors
    assert "1 game" in out
