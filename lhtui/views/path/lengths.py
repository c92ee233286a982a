"""The table of all labels' paths, and the four methods' totals."""

from collections.abc import Iterable, Sequence

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Length
from lhtui.views.path.sentences import support
from lhtui.views.text import styles
from lhtui.views.text.lines import (
    Drawing,
    Piece,
    bar,
    joined,
    line,
    notes,
    part_shown,
    shortened,
    table,
    window,
)


def draw(
    game: Game,
    lengths: Sequence[Length],
    totals: Iterable[tuple[str, int | None]],
    cap: int,
    cursor: int,
    height: int,
) -> Drawing:
    known = [length.steps for length in lengths if length.support]
    shortest, longest = min(known, default=0), max(1, *(length.steps for length in lengths))
    settled = all(length.support or length.steps >= shortest for length in lengths)
    shown = window(len(lengths), cursor, height - 2)
    rows: list[list[Piece]] = [
        [(word, styles.MUTED) for word in ("", "label", "", "steps", "", "ends at support", "")]
    ]
    for at in shown:
        steps, played = lengths[at]
        best = bool(played) and steps == shortest
        rows.append([
            ("▸" * (at == cursor), styles.KEY),
            (str(at + 1), styles.CURSOR if at == cursor else styles.PLAIN),
            shortened(game.name(at + 1), 12),
            (str(steps) if played else f">{steps}", styles.GOOD if best else styles.PLAIN),
            (bar(steps / longest, 12), styles.GOOD if best else styles.ACCENT if played else styles.MUTED),
            support(game, played, 4, 28) if played else ("not yet known", styles.MUTED),
            (("shortest" if settled else "shortest so far") * best, styles.GOOD),
        ])  # fmt: skip
    names = {"capped": f"capped (cap {cap})"}
    compared = (
        line(f"{names.get(name, name)}: ", (str(steps or "?"), styles.STRONG)) for name, steps in totals
    )
    progress = f"{len(known)} of {len(lengths)} paths known" * (len(known) < len(lengths))
    lines = [line(("steps of  ", styles.MUTED), joined(compared)), *table(rows, "<><><<<")]
    return Drawing(lines, notes(part_shown("labels", shown, len(lengths)), progress))
