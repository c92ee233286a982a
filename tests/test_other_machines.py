"""Other systems, simulated on this one."""

import errno
import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from lhtui.cli import main
from lhtui.common import posix, system
from lhtui.common.errors import GameError
from lhtui.files import writing
from lhtui.sweeps.resume import start_or_resume
from lhtui.sweeps.saved import peek_sweep, save_sweep
from lhtui.tui.model import saved_state

FILE = Path("file.json")
WITHOUT_POSIX = """
import os, runpy, select, signal, subprocess, sys
sys.modules.update(dict.fromkeys(["fcntl", "resource", "termios", "pwd"]))
del os.O_TMPFILE, os.O_NONBLOCK, os.pread, os.sysconf, os.fchmod, os.fchown, signal.SIGHUP, select.poll
runpy.run_module("lhtui", run_name="__main__")
"""


def python(*words):
    return subprocess.run([sys.executable, *words], capture_output=True, text=True)


def refuse(*_, **__):
    raise PermissionError(errno.EACCES, "Permission denied", "elsewhere")


def test_a_sweep_writes_its_files_without_posix():
    words = "sweep --size 3 --games 9 --out file.json --csv rows.csv --json"
    done = python("-c", WITHOUT_POSIX, *words.split())
    assert done.returncode == 0, done.stderr
    assert peek_sweep(FILE)[1] == 1 and len(Path("rows.csv").read_text().splitlines()) == 10


def test_without_posix_the_explorer_says_in_one_line_what_to_use():
    (line,) = python("-c", WITHOUT_POSIX).stderr.splitlines()
    assert "WSL" in line and "SSH" in line


def test_without_posix_no_open_file_is_renamed(monkeypatch):
    def replace(*paths, rename=os.replace):
        opened = {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}
        assert opened.isdisjoint(map(str, paths))
        rename(*paths)

    FILE.write_text("old")
    monkeypatch.setattr(posix, "IS_POSIX", False)
    monkeypatch.delattr(os, "O_TMPFILE")
    monkeypatch.setattr(os, "replace", replace)
    writing.write_text(FILE, "new")
    assert FILE.read_text() == "new"


@pytest.mark.parametrize(
    ("line", "file"),
    [("0::/job/step", "job/memory.max"), ("4:memory:/job/step", "memory/job/memory.limit_in_bytes")],
)
def test_the_memory_limit_of_an_outer_group_counts(tmp_path, line, file):
    files = {
        "proc/self/cgroup": f"3:cpu:/other\n{line}\n",
        "sys/fs/cgroup/job/step/memory.max": "max\n",
        "sys/fs/cgroup/other/memory.max": "5\n",
        f"sys/fs/cgroup/{file}": "1000\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(system._cgroup_limits(tmp_path)) == [1000]


def test_a_locked_sweep_is_read_through_its_own_descriptor(monkeypatch):
    with start_or_resume({"size": 3}, out=FILE) as sweep:
        save_sweep(sweep.results, sweep.out)
        with monkeypatch.context() as patch:
            patch.setattr(Path, "open", refuse)
            assert peek_sweep(FILE) == (sweep.results.plan, 0)
    monkeypatch.setattr(writing, "open_for_reading", refuse)
    with start_or_resume({"size": 4}, out=FILE) as sweep:
        assert not sweep.results.started


def test_where_links_are_refused_a_file_is_still_written_private_and_locked(monkeypatch):
    FILE.touch(0o600)
    monkeypatch.setattr(os, "link", refuse)
    with closing(writing.OutputFile(FILE)) as out:
        with out.writing() as file:
            file.write(b"new")
        with pytest.raises(writing.InUseError):
            writing.OutputFile(FILE)
    assert (FILE.read_text(), FILE.stat().st_mode & 0o777) == ("new", 0o600)
    assert not list(Path().glob(".*.tmp"))


def test_a_missing_home_makes_no_folder(monkeypatch):
    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    monkeypatch.setattr(os.path, "expanduser", str)
    assert system.xdg_folder("XDG_STATE_HOME", "~/.cache") is None
    with pytest.raises(GameError, match="no home folder"):
        saved_state.make_folder(saved_state.state_folder("places"))
    assert not Path("~").exists()


def test_an_unknown_backend_does_not_stop_charts(monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.setenv("MPLBACKEND", "unknown")
    done = python("-m", "lhtui", "sweep", "--size", "3", "--games", "9", "--plot", "chart.svg")
    assert done.returncode == 0, done.stderr
    assert "<svg" in Path("chart.svg").read_text()


@pytest.mark.parametrize("number", [errno.EIO, errno.EPIPE])
def test_an_error_from_elsewhere_is_not_blamed_on_the_output(capsys, number):
    def command(_):
        with writing.write_atomically(FILE):
            raise OSError(number, "Failure", "elsewhere")

    assert main.run([], command) == main.BAD_INPUT
    assert capsys.readouterr().err == "lhtui: the system reported an error: elsewhere: Failure\n"


def test_a_full_disk_under_the_output_is_blamed_on_it():
    with open("/dev/full", "w") as full:
        done = subprocess.run([sys.executable, "-m", "lhtui", "samples"], stdout=full, stderr=subprocess.PIPE)
    assert done.stderr == b"lhtui: cannot write the output: no space left on device\n"
