"""All that adapts Textual to real terminals: ASCII output, stray bytes, and the colours."""

import codecs
from functools import partial

from textual.drivers import linux_driver
from textual.drivers.linux_driver import LinuxDriver

from lhtui.views.ascii import to_ascii

TEXTUAL_THEMES = {"terminal": "ansi-dark", "dark": "textual-dark", "light": "textual-light"}


class AsciiDriver(LinuxDriver):
    def write(self, data: str) -> None:
        super().write(to_ascii(data))


def ignore_stray_bytes() -> None:
    """Textual's decoder is strict, so one byte that is not UTF-8 would end the app (its issue 6456)."""

    def lenient(encoding: str) -> partial[codecs.IncrementalDecoder]:
        return partial(codecs.getincrementaldecoder(encoding), errors="ignore")

    vars(linux_driver)["getincrementaldecoder"] = lenient
