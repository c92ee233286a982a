import subprocess
import sys
from threading import Event, Thread

import pytest

from lhtui.engine.kernel import cache, loading
from lhtui.engine.kernel.loading import LEMKE_HOWSON
from tests.support.processes import children, is_running, until
from tests.support.terminal import RIGHT, Terminal


@pytest.fixture
def entry(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    return cache.CacheEntry(cache.folder(), LEMKE_HOWSON)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_cold_explorer_compiles_in_a_child_that_ends_with_it(entry):
    with Terminal() as terminal:
        terminal.expect("artificial")
        [child] = until(lambda: children(terminal.process.pid)[1:], "a child after its watcher")
        terminal.send("q")
        assert terminal.exit_code() == 0
    until(lambda: not is_running(child), "the child's end")
    assert not entry.is_filled
    with Terminal() as terminal:
        terminal.expect("artificial")
        [child] = until(lambda: children(terminal.process.pid)[1:], "a child after its watcher")
        terminal.send(RIGHT + "s")
        terminal.expect("compiling")
        assert is_running(child)
        terminal.expect("best cap")
        until(lambda: not children(terminal.process.pid), "the child's end")
    assert entry.is_filled
    assert list(entry.folder.rglob("*.nbc"))


def test_a_warm_cache_is_told_without_numba_or_a_child(entry):
    entry.mark_filled()
    script = """
import sys
from lhtui.engine.kernel import loading
loading.ChildProcess = None
loading.compile_ahead(loading.LEMKE_HOWSON)
print("numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_no_child_starts_while_another_compiles_or_without_a_cache(entry, monkeypatch):
    monkeypatch.setattr(loading, "ChildProcess", lambda _: pytest.fail("a child was started"))
    with entry.locked():
        loading.compile_ahead(LEMKE_HOWSON)
    monkeypatch.setattr(loading, "folder", lambda: None)
    loading.compile_ahead(LEMKE_HOWSON)


def test_a_load_waits_for_anothers_compile_but_not_for_ever(entry, monkeypatch):
    found_filled, waiting = [], Event()
    monkeypatch.setattr(loading, "_loaded", set())
    monkeypatch.setattr(loading, "_load_module", lambda *_: found_filled.append(entry.is_filled))
    with entry.locked():
        load = Thread(target=loading._load, args=(LEMKE_HOWSON, waiting.set))
        load.start()
        assert waiting.wait(60)
        entry.mark_filled()
    load.join()
    assert found_filled == [True]
    monkeypatch.setattr(loading, "COMPILE_TIMEOUT", 0.1)
    with cache.CacheEntry(cache.folder(), "other").locked():
        loading._load("other", waiting.set)
    assert loading.is_loaded("other")


def test_another_processor_gets_another_folder(monkeypatch):
    ours = cache.key.__wrapped__()
    monkeypatch.setenv("NUMBA_CPU_NAME", "another")
    assert cache.key.__wrapped__() != ours


@pytest.mark.parametrize("damage", [lambda data: data[:5], lambda data: bytes(len(data)), lambda _: b""])
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", "*.digest"])
def test_a_damaged_cache_is_cleared_before_numba_reads_it(entry, monkeypatch, damage, pattern):
    found = []

    def compile_kernel(*_):
        found.append(sorted(entry.folder.rglob("*")))
        entry.folder.mkdir(exist_ok=True)
        for name in ("run.nbi", "run.1.nbc"):
            (entry.folder / name).write_bytes(b"compiled code")

    monkeypatch.setattr(loading, "_loaded", set())
    monkeypatch.setattr(loading, "_load_module", compile_kernel)
    loading._load(LEMKE_HOWSON, lambda: None)
    assert entry.is_filled
    [file] = entry.folder.parent.rglob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert not entry.is_filled
    loading._load(LEMKE_HOWSON, lambda: None)
    assert found == [[], []]
    assert entry.is_filled


def test_a_disabled_jit_is_named(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    done = subprocess.run(
        [sys.executable, "-m", "lhtui", "solve", "uniform:40"], capture_output=True, text=True
    )
    assert done.returncode == 2
    assert "NUMBA_DISABLE_JIT" in done.stderr
    assert "Traceback" not in done.stderr
