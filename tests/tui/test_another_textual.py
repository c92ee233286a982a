"""The explorer with a Textual whose private parts have changed."""

import sys

import pytest

from tests.support.terminal import Terminal

START = """
import runpy, textual._xterm_parser as parser, textual.drivers.linux_driver as linux
import lhtui.engine.kernel.loading as loading
loading.compile_ahead = lambda _: None
{change}
runpy.run_module("lhtui", run_name="__main__")
"""
RENAMED = """
import inspect
exec(inspect.getsource(linux).replace("_key_thread", "_input_thread"), vars(linux))
"""


@pytest.mark.parametrize("change", ["del parser.XTermParser", RENAMED], ids=["a class", "an attribute"])
def test_textuals_own_driver_stands_in_and_is_named_once(change):
    with Terminal(program=(sys.executable, "-c", START.format(change=change))) as terminal:
        terminal.expect("artificial")
        terminal.send("\x1a")
        terminal.expect("does not let lhtui suspend")
        terminal.send("q")
        assert terminal.exit_code() == 0
        assert terminal.received.count(b"its own driver is used") == 1
