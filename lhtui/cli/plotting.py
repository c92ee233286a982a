"""`--plot`, for the commands that run sweeps."""

import os
import shlex
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from lhtui.cli import console
from lhtui.cli.streams import say
from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.formats.drafts import Draft
from lhtui.formats.files import as_path, describe
from lhtui.formats.streams import is_stream
from lhtui.formats.writing import check_writable, replacing
from lhtui.sweeps.store.taking_up import is_same_file
from lhtui.views.sweep import pictures
from lhtui.views.sweep.pictures import Panel

_OTHER_PICTURES = (".jpg", ".jpeg", ".gif", ".eps", ".tif", ".tiff", ".webp", ".bmp")


def prepare(name: str | None, others: Iterable[str | None] = ()) -> Path | None:
    """Find now what would keep the charts from being written after hours of work."""
    if name is None:
        return None
    path = as_path(name)
    pictures.check_ending(path)
    if any(is_same_file(path, as_path(other)) for other in others if other):
        raise GameError("plot needs a file of its own, apart from out, csv and resume")
    if os.path.isdir(path):
        raise GameError(f"{printable(name)} is a folder")
    check_writable(path)
    if not is_stream(path):
        try:
            with closing(Draft(Path(os.path.realpath(path)))):
                pass
        except OSError as error:
            raise describe(path, error, "write") from None
    pictures.load()
    console.confirm_replacing(path)
    return path


def write(path: Path, panels: Sequence[Panel]) -> None:
    if not panels:
        say(f"lhtui: no game is done, so {printable(str(path))} was not written")
        return
    picture = pictures.render(panels, path)
    with replacing(path) as file:
        file.write(picture)


def point_to_the_right_flag(out: str | None) -> None:
    """A save may have any name, so this is no refusal."""
    stem, ending = os.path.splitext(printable(out or ""))
    if ending.lower() in (".csv", ".tsv"):
        advice = f"for a table of the games, use --csv {shlex.quote(f'{stem}.csv')}"
    elif ending.lower() in (*pictures.ENDINGS, *_OTHER_PICTURES):
        ending = ending if ending.lower() in pictures.ENDINGS else ".png"
        advice = f"for charts, use --plot {shlex.quote(stem + ending)}"
    else:
        return
    say(f"lhtui: --out saves the sweep as JSON, whatever the file's ending; {advice}")
