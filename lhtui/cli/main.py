"""Running a command, and turning every way in which it can end into a message and an exit code."""

import errno
import io
import os
import signal
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from importlib import import_module

from lhtui.cli import arguments, streams
from lhtui.common.errors import GameError
from lhtui.common.stopping import Stopped
from lhtui.common.text import printable
from lhtui.files.writing import ClosedPipeError, remove_temp_files

Command = Callable[[Namespace], int]

BAD_INPUT, INTERRUPTED = 2, 130


def run(words: Sequence[str], explore: Command) -> int:
    """Run one command line, and return its exit code. `explore` runs `learn`, or no command at all."""
    try:
        with redirect_stdout(streams.Output(sys.stdout)):
            try:
                options = arguments.parse(words)
                streams.set_encoding(ascii_asked=options.ascii)
                is_explorer = options.command in ("", "learn")
                command = explore if is_explorer else import_module(f"lhtui.cli.{options.command}").run
                code: int = command(options)
            finally:
                sys.stdout.flush()
    except GameError as error:
        return _fail(str(error), BAD_INPUT)
    except MemoryError:
        return _fail("there is not enough memory for this", BAD_INPUT)
    except (KeyboardInterrupt, Stopped):
        return _fail("interrupted", INTERRUPTED)
    except (streams.OutputError, ClosedPipeError) as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python would try to flush again.
        if error.errno == errno.EPIPE:
            return 0
        return _fail(f"cannot write the output: {str(error.strerror).lower()}", BAD_INPUT)
    except OSError as error:
        cause = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
        return _fail(f"the system reported an error: {printable(cause)}", BAD_INPUT)
    return code


def _fail(message: str, code: int) -> int:
    streams.warn(message)
    return code


def run_process(explore: Command) -> int:
    """Set up the process, run its command line, and exit at once if threads may be left running."""
    # Small matrices gain nothing from BLAS threads, which spin against the sweep's and cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # It was closed before the start.
            setattr(sys, name, io.StringIO())
    streams.set_encoding(ascii_asked=False)
    warnings.showwarning = lambda message, *_, **__: streams.warn(message)
    code = run(sys.argv[1:], explore)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if code == INTERRUPTED or any(thread.daemon for thread in threading.enumerate()):
        # All is saved by now. A thread inside the compiler could neither be joined nor survive the shutdown.
        with suppress(OSError, ValueError):
            sys.stderr.flush()
        remove_temp_files()
        os._exit(code)
    return code
