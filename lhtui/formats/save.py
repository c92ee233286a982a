"""Writing a game in the format that a file's name asks for."""

from pathlib import Path

from lhtui.common.errors import GameError
from lhtui.common.text import counted, quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import check_size
from lhtui.formats import json_game, nfg, npz
from lhtui.formats.files import replacing
from lhtui.formats.tables import pairs, sized

TEXT_WRITERS = {".nfg": nfg.write, ".txt": sized.write, ".json": json_game.write, ".csv": pairs.write}
SUFFIXES = (*TEXT_WRITERS, ".npz")


def check_suffix(path: Path) -> str:
    if path.suffix.lower() not in SUFFIXES:
        raise GameError(
            f"the ending of {quoted(path.name)} names no format; use one of {', '.join(SUFFIXES)}"
        )
    return path.suffix.lower()


def save_game(game: Game, path: Path) -> list[str]:
    """Write atomically. Returns a warning for each thing that the format could not keep."""
    suffix, warnings = check_suffix(path), []
    check_size(*game.shape)
    with replacing(path) as file:
        if suffix in TEXT_WRITERS:
            file.writelines(part.encode() for part in TEXT_WRITERS[suffix](game))
        elif rounded := npz.write(game, file):
            warnings.append(
                f".npz holds floats, so it rounded {counted(rounded, 'payoff')}; text formats are exact"
            )
    if suffix == ".txt" and (game.rows or game.columns):
        warnings.append('"m n" text has no place for names, so they were left out')
    return warnings
