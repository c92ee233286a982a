"""Threads: how many can run at once, and one that nobody has to wait for."""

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


def wait_for_result(future: Future[Result]) -> Result:
    """The result, unless this thread's work is stopped first."""
    while not wait([future], 0.03).done:
        checkpoint()
    return future.result()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


# Child processes, for work that would hold the GIL for long. None outlives this process.


_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(int(sys.argv[1]))"


class ChildProcess:
    """Another Python, which calls functions for this one. Signals from the terminal do not reach it."""

    def __init__(self, shared_files: Sequence[int] = ()) -> None:
        """Raises OSError if no process can be started."""
        lifeline, our_end = os.pipe()
        try:
            self._process = subprocess.Popen(
                [sys.executable or "", "-c", _START, str(lifeline), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pass_fds=(lifeline, *shared_files),
                process_group=0,
            )
        except BaseException:
            os.close(our_end)
            raise
        finally:
            os.close(lifeline)
        self.end = weakref.finalize(self, _end, self._process, our_end)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Wait for a function of some module. If the wait is stopped, the child is killed."""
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


def _end(process: subprocess.Popen[bytes], lifeline: int) -> None:
    process.kill()
    process.wait()
    os.close(lifeline)
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()


_idle: list[ChildProcess] = []
os.register_at_fork(after_in_child=_idle.clear)


def in_child(function: Callable[..., Result], *arguments: object) -> Result:
    """Call a function where it can be stopped at once. Starting a child is slow, so it is kept for reuse."""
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


def serve(lifeline: int) -> None:
    """The child's whole life."""
    _die_with_parent(lifeline)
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


def _die_with_parent(lifeline: int) -> None:
    """However the parent ends, its end of this pipe closes, and the SIGIO for that needs no GIL to kill.

    That is so on Linux. Elsewhere the child ends after its present call.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    with suppress(OSError):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    closing = select.poll()
    closing.register(lifeline)
    if closing.poll(0):
        sys.exit()
