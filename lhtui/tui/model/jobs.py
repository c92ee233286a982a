"""Work in background threads.

A worker changes nothing that the screen reads. It posts calls for the main thread to make instead.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from threading import Thread, Timer, current_thread
from time import monotonic, sleep
from typing import TypeVar

from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.engine.kernel.loading import COMPILING, LEMKE_HOWSON, prepare
from lhtui.engine.methods.walkers import Walker
from lhtui.files.writing import remove_temp_files

Result = TypeVar("Result")
Call = Callable[[], None]
Post = Callable[[Call], None]

WALK_JOB, LOAD_JOB, WRITE_JOB = "walk", "load", "write"
"""The names of jobs that several commands start or ask about."""
QUICK_CELLS = 10_000
"""Work that reads more payoffs than this is done in the background."""
QUICK_LABELS = 20
"""In a game with more labels than this, work on its strategies is done in the background."""
REPORT_SECONDS = 0.3
KEY_SECONDS = 0.1
"""How long work that is not urgent pauses after a key."""


class Keyboard:
    """Knows whether the user is typing. Python runs one thread at a time, so other work pauses then."""

    def __init__(self) -> None:
        self._busy_until = 0.0

    def pressed(self) -> None:
        self._busy_until = monotonic() + KEY_SECONDS

    def wait_while_typing(self, stop: StopFlag) -> None:
        while monotonic() < self._busy_until and not stop.is_set():
            sleep(KEY_SECONDS / 5)


class _JobFlag(StopFlag):
    """A job's stop flag. The job's further threads, such as a sweep's, pause at it while the user types."""

    def __init__(self, keyboard: Keyboard, own_thread: Thread) -> None:
        super().__init__()
        self._keyboard, self._own_thread = keyboard, own_thread

    def raise_if_set(self, _: int = 0) -> None:
        if current_thread() is not self._own_thread:
            self._keyboard.wait_while_typing(self)
        super().raise_if_set()


class Job:
    """Background work as the main thread sees it."""

    def __init__(self, doing: str, thread: Thread, stop: StopFlag) -> None:
        self.doing, self.thread, self.stop = doing, thread, stop
        self.status = ""
        """What to tell the user. It is empty until the job has run for a while."""
        self.then: Call = lambda: None
        """Called in the main thread if the job succeeds."""
        self._began = monotonic()

    @property
    def seconds(self) -> float:
        """How long the job has run since it last waited for a kernel to compile."""
        return monotonic() - self._began

    def set_status(self, work: int = 0, compiling: bool = False) -> None:
        status = f"{self.doing}: {work:,}" if work else self.doing
        self.status = COMPILING if compiling else status
        if compiling:
            self._began = monotonic()


class Worker:
    """A job as its own thread sees it."""

    def __init__(self, jobs: Jobs, job: Job) -> None:
        self._jobs, self._job = jobs, job
        self.stop = job.stop
        self.on_report: Call = lambda: None
        """Called in this thread a few times a second, to post the results so far."""
        self._compiling = False
        self._work = 0
        self._next_report = self._next_checkpoint_report = monotonic() + REPORT_SECONDS

    def post(self, call: Call) -> None:
        """Have the main thread make a call, unless the job has been cancelled by then."""

        def unless_cancelled() -> None:
            if self._job in self._jobs.running.values():
                call()

        self._jobs.post(unless_cancelled)

    def post_even_if_cancelled(self, call: Call) -> None:
        self._jobs.post(call)

    def on_progress(self, work: int) -> None:
        """Stop if asked to, and a few times a second report the count of work done."""
        self.stop.raise_if_set()
        if (now := monotonic()) >= self._next_report:
            self.on_report()
            self._work = work or self._work
            self.post(partial(self._job.set_status, self._work, self._compiling))
            self._compiling = False
            # However slow a report is, it takes a fifth of the time at most.
            self._next_report = monotonic() + max(REPORT_SECONDS, 4 * (monotonic() - now))

    def on_checkpoint(self, _: int) -> None:
        """Stop if asked to, and show the job as running. Its results may be in no state to be reported."""
        self.stop.raise_if_set()
        if monotonic() >= max(self._next_report, self._next_checkpoint_report):
            self.post(partial(self._job.set_status, self._work))
            self._next_checkpoint_report = monotonic() + REPORT_SECONDS

    def on_progress_when_idle(self, work: int) -> None:
        """Like `on_progress`, but first wait while the user types."""
        self._jobs.keyboard.wait_while_typing(self.stop)
        self.on_progress(work)

    def on_checkpoint_when_idle(self, work: int) -> None:
        self._jobs.keyboard.wait_while_typing(self.stop)
        self.on_checkpoint(work)

    def report_if_slow(self) -> None:
        """Show the job as running if it lasts, even if it never calls `on_progress`."""
        timer = Timer(REPORT_SECONDS, self.post, [self._job.set_status])
        timer.daemon = True
        timer.start()

    def on_compile(self) -> None:
        """Make the next report say that a kernel is compiling. The loader calls this again and again."""
        self._compiling = True

    def ready(self, walker: Walker) -> Walker:
        """Load the kernel if the walker needs it."""
        if walker.uses_kernel:
            prepare(LEMKE_HOWSON, self.on_progress, self.on_compile)
            self._compiling = False
        return walker


class Jobs:
    """The running jobs, at most one of each name. Every posted call is followed by a redraw."""

    def __init__(self, post: Post, on_error: Callable[[GameError], None]) -> None:
        self.post, self._on_error = post, on_error
        self.keyboard = Keyboard()
        self.running: dict[str, Job] = {}
        self._writers: dict[str, Thread] = {}

    def start(
        self,
        name: str,
        doing: str,
        work: Callable[[Worker], Result],
        done: Callable[[Result], None] = lambda _: None,
        *,
        writes: bool = False,
    ) -> None:
        """Run `work` in a thread, in place of any job of this name. `done` runs in the main thread.

        A job that `writes` first lets the last one of its name clear up and let go of its file. Its `done`
        runs even if it is cancelled too late, since the file is written then.
        """
        earlier = self._writers.get(name) if writes else None

        def retire() -> bool:
            """Take the job off the running ones. Return False if it has been cancelled."""
            is_current = self.running.get(name) is job
            if is_current:
                del self.running[name]
            return is_current

        def succeed(result: Result) -> None:
            is_current = retire()
            if is_current or writes:
                done(result)
            if is_current:
                job.then()

        def fail(error: Exception) -> None:
            if not retire() or isinstance(error, Stopped):
                return
            if isinstance(error, MemoryError):
                error = GameError(f"there is not enough memory for {doing}")
            if not isinstance(error, GameError):
                raise error  # A bug: let it end the app as one in the main thread would.
            self._on_error(error)

        def run() -> None:
            if earlier:
                earlier.join()
            worker = Worker(self, job)
            try:
                with reporting_to(worker.on_checkpoint):
                    result = work(worker)
            except Exception as error:
                self.post(partial(fail, error))
            else:
                self.post(partial(succeed, result))

        self.cancel(name)
        thread = Thread(target=run, name=name, daemon=True)
        job = self.running[name] = Job(doing, thread, _JobFlag(self.keyboard, thread))
        thread.start()
        if writes:
            self._writers[name] = thread

    def start_call(
        self, name: str, doing: str, call: Callable[[], Result], done: Callable[[Result], None]
    ) -> None:
        """Like `start`, for a plain call that reports no progress."""

        def work(worker: Worker) -> Result:
            worker.report_if_slow()
            return call()

        self.start(name, doing, work, done)

    def cancel(self, *names: str) -> None:
        for name in names:
            if job := self.running.pop(name, None):
                job.stop.set()

    def shut_down(self, wait: float) -> None:
        """Stop every job. One that is writing a file gets time to finish or to clear up."""
        self.cancel(*list(self.running))
        if writing := self._writers.get(WRITE_JOB):
            writing.join(wait)
        remove_temp_files()
