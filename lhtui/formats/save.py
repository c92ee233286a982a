"""From a game and a path to a file, in the format that the path's ending asks for."""

from pathlib import Path

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import check_size
from lhtui.files.writing import write_atomically
from lhtui.formats.declarations import Writer


def writers() -> dict[str, Writer]:
    from lhtui.formats import registry  # The explorer starts without it.

    return registry.writers()


def check_suffix(path: Path) -> str:
    """The ending in lower case, if it is that of a format which lhtui writes."""
    suffix = path.suffix.lower()
    if suffix not in writers():
        choices = ", ".join(writers())
        raise GameError(f"the ending of {quoted(path.name)} names no format; use one of {choices}")
    return suffix


def save_game(game: Game, path: Path) -> list[str]:
    """Write atomically. Returns a warning for each thing that the format could not keep."""
    writer = writers()[check_suffix(path)]
    check_size(*game.shape)
    with write_atomically(path, stoppable=True) as file:
        return writer.write(game, file)
