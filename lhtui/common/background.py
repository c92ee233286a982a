"""Running work in a thread or a child process, while the caller can still be stopped.

Child processes are for work that would hold the GIL for long. None outlives this process.
"""

import fcntl
import os
import pickle
import select
import signal
import subprocess
import sys
import weakref
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import Thread
from typing import Any, TypeVar

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint

Result = TypeVar("Result")

_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(int(sys.argv[1]))"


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
        parent_pipe, our_end = os.pipe()
        try:
            self._process = subprocess.Popen(
                [sys.executable or "", "-c", _START, str(parent_pipe), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pass_fds=(parent_pipe, *shared_files),
                process_group=0,
            )
        except BaseException:
            os.close(our_end)
            raise
        finally:
            os.close(parent_pipe)
        self.end = weakref.finalize(self, _kill, self._process, our_end)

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


def _kill(process: subprocess.Popen[bytes], parent_pipe: int) -> None:
    process.kill()
    process.wait()
    os.close(parent_pipe)
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()


_idle: list[ChildProcess] = []
os.register_at_fork(after_in_child=_idle.clear)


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


def serve(parent_pipe: int) -> None:
    """The child's main loop: read a call from standard input, make it, and write back its result."""
    _die_with_parent(parent_pipe)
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


def _die_with_parent(parent_pipe: int) -> None:
    """Have this child killed when its parent ends, however that happens.

    The parent's end of the pipe then closes, which raises SIGIO here, and that needs no GIL to kill. This is
    so on Linux. Elsewhere the child ends after its current call.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    with suppress(OSError):
        fcntl.fcntl(parent_pipe, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent_pipe, fcntl.F_SETFL, os.O_ASYNC)
    closing = select.poll()
    closing.register(parent_pipe)
    if closing.poll(0):
        sys.exit()
