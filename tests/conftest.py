import gc
import signal

import pytest
from hypothesis import HealthCheck, settings

from lhtui.__main__ import explore
from lhtui.cli.main import run

pytest_plugins = ["tests.support.explorer"]

# A shell starts background jobs with Ctrl+C ignored, which the processes under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

gc.set_threshold(100_000)  # Frequent collections would slow the tests of the screen by a tenth.

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("deep", settings.get_profile("seeded"), derandomize=False, max_examples=3000)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--renew-snapshots", action="store_true", help="store the screens as they are now")


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "LINES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(capsys):
    """Run the command line in this process. Returns its exit code, output and errors."""

    def call(*words):
        code = run([str(word) for word in words], explore)
        return code, *capsys.readouterr()

    return call
