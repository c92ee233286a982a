"""Work in the background. A job reports by posting calls to the main thread, and stops when asked."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from threading import Thread, Timer
from time import monotonic
from typing import TypeVar

from lhtui.common.errors import GameError
from lhtui.common.stopping import INTERPRETER, StopFlag, Stopped
from lhtui.engine.kernel.loading import COMPILING, prepare
from lhtui.engine.paths.walkers import FloatWalker, Walker

Result = TypeVar("Result")
Post = Callable[[Callable[[], None]], None]

REPORT_SECONDS = 0.3


class Job:
    thread: Thread

    def __init__(self, jobs: Jobs, doing: str) -> None:
        self._jobs, self.doing = jobs, doing
        self.stop = StopFlag()
        self.work = 0
        self.compiling = False
        self.noticeable = False
        """Whether it has taken long enough to be worth a word."""
        self.on_report: Callable[[], None] = lambda: None
        """Called in the job's thread a few times a second, to publish what it has."""
        self._next_report = monotonic() + REPORT_SECONDS

    @property
    def status(self) -> str:
        return COMPILING if self.compiling else self.doing + f": {self.work:,}" * bool(self.work)

    def watch(self, work: int) -> None:
        self.stop.watch()
        self.work = work
        if (now := monotonic()) >= self._next_report:
            self.noticeable = True
            self.on_report()
            self._next_report = monotonic() + max(REPORT_SECONDS, 4 * (monotonic() - now))
            self._jobs.post(lambda: None)

    def announce(self) -> None:
        """For work that never calls `watch`: show it as under way if it lasts."""
        timer = Timer(REPORT_SECONDS, self._jobs.post, [partial(setattr, self, "noticeable", True)])
        timer.daemon = True
        timer.start()

    def watch_politely(self, work: int) -> None:
        """For work that nobody is waiting for."""
        INTERPRETER.give_way(self.stop)
        self.watch(work)

    def ready(self, walker: Walker) -> Walker:
        """Load the kernel if the walker needs it."""
        if isinstance(walker, FloatWalker):
            prepare(self.watch, partial(setattr, self, "compiling", True))
            self.compiling = False
        return walker


class Jobs:
    """At most one job of each name. Every posted call is followed by a redraw."""

    def __init__(self, post: Post, on_error: Callable[[GameError], None]) -> None:
        self.post, self._on_error = post, on_error
        self.running: dict[str, Job] = {}

    def start(
        self,
        name: str,
        doing: str,
        work: Callable[[Job], Result],
        done: Callable[[Result], None] = lambda _: None,
    ) -> None:
        self.cancel(name)
        job = self.running[name] = Job(self, doing)

        def finish(outcome: Callable[[], None]) -> None:
            if self.running.get(name) is job:
                del self.running[name]
                outcome()

        def run() -> None:
            outcome: Callable[[], None]
            try:
                outcome = partial(done, work(job))
            except Stopped:
                outcome = lambda: None  # noqa: E731
            except GameError as error:
                outcome = partial(self._on_error, error)
            except MemoryError:
                outcome = partial(self._on_error, GameError(f"there is not enough memory for {doing}"))
            except Exception as error:  # A fault of ours: let it end the app as one in the main thread would.
                outcome = partial(_raise, error)
            self.post(partial(finish, outcome))

        job.thread = Thread(target=run, name=name, daemon=True)
        job.thread.start()

    def cancel(self, *names: str) -> None:
        for name in names:
            if job := self.running.pop(name, None):
                job.stop.set()

    def wind_up(self, wait: float) -> None:
        """Stop every job. One that is writing a file gets time to finish or to clear up."""
        writing = self.running.get("write")
        self.cancel(*list(self.running))
        if writing:
            writing.thread.join(wait)


def _raise(error: Exception) -> None:
    raise error
