"""The whole screen as lines: the header, the panes, a notice and the footer."""

import os

from rich.text import Text

from lhtui.common.text import printable
from lhtui.tui.actions import footer_actions
from lhtui.tui.layout import SMALLEST
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.state import SPEEDS
from lhtui.tui.panes.frames import framed
from lhtui.views.path.sentences import describe_route
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, fitted, joined, line, padded, shortened, wrapped


def compose(explorer: Explorer) -> Lines:
    (width, height), boxes = explorer.size, explorer.boxes
    if not boxes:
        words = "Too small: lhtui needs {}×{}, and this is {}×{}. Enlarge it, or press q.".format(
            *SMALLEST, width, height
        )
        return [fitted(row, width) for row in padded(wrapped(words, width), height)]
    lines = [_header(explorer, width), *(Text() for _ in range(height - 2)), _footer(explorer, width)]
    for pane, box in sorted(boxes.items(), key=lambda item: item[1].x):
        for y, row in enumerate(framed(explorer, pane, box), box.y):
            lines[y].append_text(row)
    notice = _notice(explorer, width)
    lines[height - 1 - len(notice) : height - 1] = notice
    return lines


def _header(explorer: Explorer, width: int) -> Text:
    state, journey, scene, document = explorer.state, explorer.journey, explorer.scene, explorer.document
    where = joined([
        (f"playing {SPEEDS[state.speed]:g}/s" * state.playing, styles.WARNING),
        line((f"step {state.step}", styles.STRONG), f" of {journey.known}" * journey.ended),
        (scene.kind, styles.GOOD if scene.is_nash else styles.PLAIN),
    ])  # fmt: skip
    room = width - where.cell_len - 4
    title = explorer.game.title or printable(os.path.basename(document.loaded.name)) or "Untitled"
    facts = [
        "{}×{}".format(*explorer.game.shape),
        explorer.study.walker.arithmetic,
        describe_route(state.route),
    ]
    while len(facts) > 1 and sum(len(fact) + 3 for fact in facts) + min(len(title), 24) > room:
        del facts[-2]
    rest = joined([" ", *facts])[1:]
    name = line(
        (shortened(title, max(room - rest.cell_len - 1, 8)), styles.KEY),
        ("*" * document.unsaved, styles.WARNING),
    )
    return fitted(line(" ", fitted(line(name, rest), room), "  ", where), width)


def _notice(explorer: Explorer, width: int) -> Lines:
    busy = [job for name, job in explorer.jobs.running.items() if name != "sweep" and job.noticeable]
    if explorer.notice:
        text, style = explorer.notice.text, styles.BAD if explorer.notice.bad else styles.ACCENT
    elif busy:
        text, style = f"{busy[-1].status} · x stops", styles.WARNING
    else:
        return []
    rows = wrapped(text, width - 2, 4)
    return [line((fitted(line(" ", row), width).plain, style + styles.CURSOR)) for row in rows]


def _footer(explorer: Explorer, width: int) -> Text:
    """The last two hints, help and quit, always stay."""
    hints = [line((keys, styles.KEY), f" {hint}") for keys, hint in footer_actions(explorer)]
    while sum(hint.cell_len + 2 for hint in hints) > width and len(hints) > 2:
        del hints[-3]
    return fitted(line(" ", joined(hints, "  ")), width)
