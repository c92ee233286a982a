"""Running work in a thread or a child process, while the caller can still be stopped.

Child processes are for work that would hold the GIL for long. None outlives this process.
"""

import os
import pickle
import subprocess
import sys
import weakref
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import Thread
from typing import Any, TypeVar

from lhtui.common import posix
from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint

Result = TypeVar("Result")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def in_background(work: Callable[[], Result]) -> Future[Result]:
    """Start the work in a thread that does not keep the program from ending."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future


def wait_for_result(future: Future[Result], on_wait: Callable[[], None] = checkpoint) -> Result:
    """Wait for the future's result. Raises `Stopped` if this thread's work is stopped first."""
    while not wait([future], 0.03).done:
        on_wait()
    return future.result()


class ChildProcess:
    """Another Python process, which calls functions for this one. Ctrl+C does not reach it."""

    def __init__(self, shared_files: Sequence[int] = ()) -> None:
        """Start the process, or raise OSError."""
        watcher = posix.start_watcher()
        try:
            self._process = subprocess.Popen(
                [sys.executable or "", "-c", _START, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pass_fds=shared_files,
                process_group=watcher.pid,
            )
        except BaseException:
            _kill(watcher)
            raise
        self.end = weakref.finalize(self, _kill, self._process, watcher)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Call a module-level function in the child. If the wait is stopped, the child is killed."""
        try:
            result: Result = wait_for_result(in_background(lambda: self._exchange(function, arguments)))
        except BaseException:
            self.end()
            raise
        return result

    def _exchange(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        try:
            pickle.dump((function, arguments), requests)
            requests.flush()
            result, error = pickle.load(answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise GameError("a process that worked for lhtui has died, perhaps for lack of memory") from None
        if error:
            raise error
        return result


def _kill(*processes: subprocess.Popen[bytes]) -> None:
    for process in processes:
        process.kill()
        process.wait()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()


_idle: list[ChildProcess] = []
posix.after_fork(_idle.clear)


def in_child(function: Callable[..., Result], *arguments: object) -> Result:
    """Call a function in a child process, where it can be stopped at once. Children are kept for reuse."""
    try:
        child = _idle_child() or ChildProcess()
    except OSError:
        return function(*arguments)
    result = child.call(function, *arguments)
    _idle.append(child)
    return result


def _idle_child() -> ChildProcess | None:
    with suppress(IndexError):
        while True:
            if (child := _idle.pop()).alive:
                return child
    return None


def serve() -> None:
    """The child's main loop: read a call from standard input, make it, and write back its result."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must not pass for an answer.
    while True:
        pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), answers)
        answers.flush()


def _answer(function: Callable[..., Any], arguments: tuple[object, ...]) -> tuple[Any, Exception | None]:
    try:
        return function(*arguments), None
    except Exception as error:
        return None, error
