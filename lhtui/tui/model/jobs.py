"""Work in the background. A worker changes nothing that the screen reads, but posts to the main thread."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from threading import Thread, Timer, current_thread
from time import monotonic, sleep
from typing import NamedTuple, TypeVar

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
"""A pass over more payoffs than these is work for a job."""
REPORT_SECONDS = 0.3
KEY_SECONDS = 0.1
"""How long after a key the work that can wait does so."""


class Keyboard:
    """Python runs one thread at a time, so work in Python that can wait does so while keys come."""

    def __init__(self) -> None:
        self._busy_until = 0.0

    def pressed(self) -> None:
        self._busy_until = monotonic() + KEY_SECONDS

    def wait_while_typing(self, stop: StopFlag) -> None:
        while monotonic() < self._busy_until and not stop.is_set():
            sleep(KEY_SECONDS / 5)


class _JobFlag(StopFlag):
    """Threads that work for a job, as a sweep's do, give way to keys whenever they watch its flag."""

    def __init__(self, keyboard: Keyboard, own_thread: Thread) -> None:
        super().__init__()
        self._keyboard, self._own_thread = keyboard, own_thread

    def on_progress(self, _: int = 0) -> None:
        if current_thread() is not self._own_thread:
            self._keyboard.wait_while_typing(self)
        super().on_progress()


class JobProgress(NamedTuple):
    work: int = 0
    compiling: bool = False


class Job:
    """Background work as the main thread sees it."""

    def __init__(self, doing: str, thread: Thread, stop: StopFlag) -> None:
        self.doing, self.thread, self.stop = doing, thread, stop
        self.then: Call = lambda: None
        """What follows in the main thread, if the job ends well."""
        self._report: JobProgress | None = None

    def take(self, report: JobProgress) -> None:
        self._report = report

    @property
    def status(self) -> str:
        """Empty until the job has taken long enough to be worth a word."""
        if self._report is None:
            return ""
        if self._report.compiling:
            return COMPILING
        return f"{self.doing}: {self._report.work:,}" if self._report.work else self.doing


class Worker:
    """A job as its own thread sees it."""

    def __init__(self, jobs: Jobs, job: Job) -> None:
        self._jobs, self._job = jobs, job
        self.stop = job.stop
        self.on_report: Call = lambda: None
        """Called in this thread a few times a second, to post what it has."""
        self._compiling = False
        self._work = 0
        self._next_report = self._next_sign = monotonic() + REPORT_SECONDS

    def post(self, call: Call) -> None:
        """Have the main thread make a call, unless the job has been cancelled by then."""

        def unless_cancelled() -> None:
            if self._job in self._jobs.running.values():
                call()

        self._jobs.post(unless_cancelled)

    def post_even_if_cancelled(self, call: Call) -> None:
        """For what stays true after the job is cancelled."""
        self._jobs.post(call)

    def on_progress(self, work: int) -> None:
        self.stop.on_progress()
        if (now := monotonic()) >= self._next_report:
            self.on_report()
            self._work = work or self._work
            self.post(partial(self._job.take, JobProgress(self._work, self._compiling)))
            self._compiling = False
            # However slow a report is, it takes a fifth of the time at most.
            self._next_report = monotonic() + max(REPORT_SECONDS, 4 * (monotonic() - now))

    def on_checkpoint(self, _: int) -> None:
        """For checkpoints. The work may be in no state to be reported, so it is only shown as under way."""
        self.stop.on_progress()
        if monotonic() >= max(self._next_report, self._next_sign):
            self.post(partial(self._job.take, JobProgress(self._work)))
            self._next_sign = monotonic() + REPORT_SECONDS

    def on_progress_when_idle(self, work: int) -> None:
        """For work that nobody is waiting for."""
        self._jobs.keyboard.wait_while_typing(self.stop)
        self.on_progress(work)

    def on_checkpoint_when_idle(self, work: int) -> None:
        self._jobs.keyboard.wait_while_typing(self.stop)
        self.on_checkpoint(work)

    def report_if_slow(self) -> None:
        """For work that never calls `on_progress`: show it as under way if it lasts."""
        timer = Timer(REPORT_SECONDS, self.post, [partial(self._job.take, JobProgress())])
        timer.daemon = True
        timer.start()

    def on_compile(self) -> None:
        """It is called again and again while a kernel compiles, so it holds until the next report."""
        self._compiling = True

    def ready(self, walker: Walker) -> Walker:
        """Load the kernel if the walker needs it."""
        if walker.uses_kernel:
            prepare(LEMKE_HOWSON, self.on_progress, self.on_compile)
            self._compiling = False
        return walker


class Jobs:
    """At most one job of each name. Every posted call is followed by a redraw."""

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
            """False if the job has been cancelled."""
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

        def fail(tell: Call) -> None:
            if retire():
                tell()

        def run() -> None:
            if earlier:
                earlier.join()
            worker = Worker(self, job)
            try:
                with reporting_to(worker.on_checkpoint):
                    result = work(worker)
            except Exception as error:
                self.post(partial(fail, partial(self._tell_of, error, doing)))
            else:
                self.post(partial(succeed, result))

        self.cancel(name)
        thread = Thread(target=run, name=name, daemon=True)
        job = self.running[name] = Job(doing, thread, _JobFlag(self.keyboard, thread))
        thread.start()
        if writes:
            self._writers[name] = thread

    def _tell_of(self, error: Exception, doing: str) -> None:
        if isinstance(error, GameError):
            self._on_error(error)
        elif isinstance(error, MemoryError):
            self._on_error(GameError(f"there is not enough memory for {doing}"))
        elif not isinstance(error, Stopped):
            raise error  # A fault of ours: let it end the app as one in the main thread would.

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
