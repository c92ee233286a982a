import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import lhtui
from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.files import writing
from lhtui.files.writing import InUseError, OutputFile, write_atomically, write_text
from lhtui.formats.save import save_game, writers
from tests.support.processes import start, until

FILE = Path("g.txt")


@pytest.fixture(params=["nameless", "named"])
def either_temp_file(request, monkeypatch):
    if request.param == "named":
        monkeypatch.setattr(writing.posix, "open_nameless", lambda _: None)


def stopped():
    flag = StopFlag()
    flag.set()
    return reporting_to(flag.raise_if_set)


def test_a_failed_write_leaves_the_old_file(monkeypatch, either_temp_file):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("g.nfg").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(lhtui.GameError, match="no space left"):
        save_game(lhtui.load("paper"), Path("g.nfg"))
    assert (Path("g.nfg").read_text(), os.listdir()) == ("old", ["g.nfg"])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [2, 150])
@pytest.mark.parametrize("suffix", writers())
def test_a_stopped_save_leaves_the_old_file(suffix, size, either_temp_file):
    path, game = Path(f"g{suffix}"), lhtui.load(f"uniform:{size}")
    path.write_text("old")
    with stopped(), pytest.raises(Stopped):
        save_game(game, path)
    assert (path.read_text(), os.listdir()) == ("old", [path.name])


def test_a_read_only_file_is_refused():
    FILE.write_text("old")
    FILE.chmod(0o444)
    with pytest.raises(lhtui.GameError, match="read-only"):
        write_text(FILE, "new")
    assert FILE.read_text() == "old"


def test_a_link_and_the_permissions_stay(either_temp_file):
    FILE.write_text("old")
    FILE.chmod(0o640)
    Path("link").symlink_to(FILE)
    write_text(Path("link"), "new")
    assert (Path("link").is_symlink(), FILE.read_text(), FILE.stat().st_mode & 0o777) == (True, "new", 0o640)


@pytest.mark.skipif(os.getuid() != 0, reason="only root can make a file of another user")
@pytest.mark.parametrize("may_give", [True, False])
@pytest.mark.parametrize("text", ["a", "a longer text"])
def test_the_owner_stays(monkeypatch, may_give, text, either_temp_file):
    def refuse(*_):
        raise PermissionError

    FILE.write_text("old")
    os.chown(FILE, 1234, 5678)
    if not may_give:
        monkeypatch.setattr(os, "fchown", refuse)
    write_text(FILE, text)
    assert (FILE.stat().st_uid, FILE.stat().st_gid, FILE.read_text()) == (1234, 5678, text)
    assert os.listdir() == [FILE.name]


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_file_has_one_writer_under_any_name(link, either_temp_file):
    with closing(OutputFile(FILE)) as first:
        for _ in range(2):
            with first.writing() as file:
                file.write(b"first")
        link(FILE, "other")
        with pytest.raises(InUseError, match="another run"):
            write_text(Path("other"), "second")
    write_text(FILE, "third")
    assert FILE.read_text() == "third"


def test_a_forced_exit_can_remove_a_temp_file(monkeypatch):
    monkeypatch.setattr(writing.posix, "open_nameless", lambda _: None)
    with pytest.raises(lhtui.GameError), write_atomically(FILE):
        assert os.listdir()
        writing.remove_temp_files()
        assert not os.listdir()


def test_the_temp_file_of_a_killed_writer_goes_with_the_next_write(monkeypatch):
    script = (
        "import os, pathlib; from lhtui.files import writing; writing.posix.open_nameless = lambda _: None;"
        "writing.TempFile(pathlib.Path('g.txt')); os.kill(os.getpid(), 9)"
    )
    subprocess.run([sys.executable, "-c", script], check=False)
    assert os.listdir()
    monkeypatch.setattr(writing.posix, "open_nameless", lambda _: None)
    write_text(FILE, "new")
    assert os.listdir() == [FILE.name]


@pytest.mark.skipif(sys.platform != "linux", reason="it looks into /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_stops_convert_and_leaves_the_old_file(number):
    def is_writing():
        return any(
            os.getcwd() in os.path.realpath(each) for each in Path(f"/proc/{process.pid}/fd").iterdir()
        )

    FILE.write_text("old")
    with start("convert", "uniform:2000", FILE) as process:
        until(lambda: FILE.exists() and suppressed(is_writing), "the write")
        process.send_signal(number)
    assert (process.returncode, FILE.read_text(), os.listdir()) == (130, "old", [FILE.name])


def suppressed(look):
    try:
        return look()
    except OSError:  # A descriptor was closed meanwhile.
        return False


@pytest.mark.parametrize("folder", [name for name in ("/dev/fd", "/proc/self/fd") if os.path.isdir(name)])
def test_an_open_descriptor_is_added_to(folder):
    FILE.write_text("old ")
    with FILE.open("a") as file:
        Path("link").symlink_to(f"{folder}/{file.fileno()}")
        write_text(Path("link"), "new")
    assert FILE.read_text() == "old new"


def test_a_named_pipe_gets_a_whole_game():
    os.mkfifo("pipe.npz")
    game = lhtui.load("uniform:120")
    with ThreadPoolExecutor() as threads:
        read = threads.submit(Path("pipe.npz").read_bytes)
        save_game(game, Path("pipe.npz"))
    save_game(game, Path("g.npz"))
    assert (read.result(), Path("pipe.npz").is_fifo()) == (Path("g.npz").read_bytes(), True)


def test_the_wait_for_a_reader_can_be_stopped():
    os.mkfifo("pipe")
    with stopped(), pytest.raises(Stopped):
        write_text(Path("pipe"), "text")
