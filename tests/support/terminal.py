"""The explorer in a real pseudo-terminal, with its screen emulated. The benchmarks use this too."""

import fcntl
import os
import re
import select
import struct
import subprocess
import sys
import termios
import time

import pyte

RIGHT, LEFT, END = "\x1b[C", "\x1b[D", "\x1b[F"
_QUERIES = re.compile(rb"\x1b\[[<>=][\d;]*u|\x1b\[\?\d+\$p")
_IN_OWN_TERMINAL = "import os, sys; os.login_tty(0); os.execv(sys.argv[1], sys.argv[1:])"


class Terminal:
    def __init__(self, *words, size=(120, 36), program=(sys.executable, "-m", "lhtui"), **variables):
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""
        self._master, slave = os.openpty()
        self.resize(*size)
        self.started = self.last_output = time.perf_counter()
        self.process = subprocess.Popen(
            [sys.executable, "-S", "-c", _IN_OWN_TERMINAL, *program, *words],
            stdin=slave,
            env=os.environ | {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"} | variables,
        )
        self._name = os.ttyname(slave)
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def hang_up(self):
        if self._master is not None:
            os.close(self._master)
            self._master = None

    def stall(self):
        """Take no more output, like a link that hangs."""
        slave = os.open(self._name, os.O_RDWR | os.O_NOCTTY)
        termios.tcflow(slave, termios.TCOOFF)
        os.close(slave)

    @property
    def local_modes(self):
        return termios.tcgetattr(self._master)[3]

    @property
    def foreground_job(self):
        return os.tcgetpgrp(self._master)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def send(self, keys):
        os.write(self._master, keys if isinstance(keys, bytes) else keys.encode())

    def drain(self, quiet=0.1):
        """Read until the output pauses, for a second at most. Returns how many bytes came."""
        data, deadline = b"", time.perf_counter() + max(1, quiet)
        while time.perf_counter() < deadline and select.select([self._master], [], [], quiet)[0]:
            try:
                data += os.read(self._master, 1 << 16)
            except OSError:
                break
            self.last_output = time.perf_counter()
        self.received += data
        self._stream.feed(_QUERIES.sub(b"", data))
        return len(data)

    @property
    def text(self):
        cells = self.screen.buffer
        return "\n".join(
            "".join(cells[y][x].data for x in range(self.screen.columns)) for y in range(self.screen.lines)
        )

    def expect(self, pattern):
        deadline = time.monotonic() + 90
        while not re.search(pattern, self.text):
            assert time.monotonic() < deadline and self.process.poll() is None, (
                f"no {pattern!r} in\n{self.text}"
            )
            self.drain(0.03)

    def exit_code(self):
        deadline = time.monotonic() + 30
        while self.process.poll() is None and self._master is not None and time.monotonic() < deadline:
            self.drain()
        return self.process.wait(30)
