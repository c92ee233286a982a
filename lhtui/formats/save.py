"""Saving a game, in the format that the file's ending asks for."""

from pathlib import Path

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import check_size
from lhtui.files.writing import write_atomically
from lhtui.formats.declarations import Writer


def writers() -> dict[str, Writer]:
    """Return the writer for each file ending, in the order in which the endings are offered."""
    from lhtui.formats import registry  # Imported late, so that the explorer starts without it.

    declared = [each.writer for each in registry.FORMATS if each.writer]
    return {writer.suffix: writer for writer in sorted(declared, key=lambda writer: writer.rank)}


def check_suffix(path: Path) -> str:
    """Return the path's ending in lower case, or refuse it if lhtui writes no such format."""
    suffix = path.suffix.lower()
    if suffix not in writers():
        choices = ", ".join(writers())
        raise GameError(f"the ending of {quoted(path.name)} names no format; use one of {choices}")
    return suffix


def save_game(game: Game, path: Path) -> list[str]:
    """Write the game whole or not at all. Return a warning for each thing that the format cannot keep."""
    writer = writers()[check_suffix(path)]
    check_size(*game.shape)
    with write_atomically(path, stoppable=True) as file:
        return writer.write(game, file)
