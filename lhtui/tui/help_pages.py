"""The text of the help page, and of the page about the open game."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from lhtui.common.text import as_sentence, counted, printable
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import Document
from lhtui.views.reading import explanation
from lhtui.views.tableaux.render import shift_note
from lhtui.views.tableaux.step import Step
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, beside, line, table, wrapped
from lhtui.views.text.strategies import SIDES

KEYS_WIDTH = 9
TWO_COLUMN_WIDTH = 110
"""The least width at which the keys are listed in two columns."""
PRIMER = (
    line(
        ("Labels. ", styles.STRONG),
        "Each strategy has a number, its label: rows first, then columns. "
        "The row player's mix x has a row's label if "
        "that row is not played, and a column's if that column is "
        "a best response to x; likewise y. Together they "
        "have every label just at a ",
        ("Nash equilibrium", styles.GOOD),
        ", or at the artificial one, where nothing is played.",
    ),
    line(
        ("Pivots. ", styles.STRONG),
        "Drop one label, so that it is ",
        ("missing", styles.MISSING),
        ": its variable ",
        ("enters ▼", styles.ENTERING),
        " and grows until the row with the least ratio hits 0 and ",
        ("leaves ▶", styles.LEAVING),
        ". That row's label is now ",
        ("duplicate", styles.DUPLICATE),
        ", so it is dropped in the other tableau, and so on, until the missing label comes back. ",
        ("→", styles.KEY),
        " makes the next pivot, and ",
        (PANES.key(equilibria.NAME), styles.KEY),
        " tells which equilibria paths reach, and why not the others.",
    ),
)
GLOSSARY = {
    "Tableaux": "P holds x and the slacks s, and Q holds y and the slacks r. "
    "A variable's number is its label. "
    "The variables that have no row are 0, and those are the labels that the point has. "
    "K writes them as dictionaries, as full tableaux or for integer pivoting.",
    "Scaling": (
        "The values in a tableau become probabilities when they are scaled to sum to 1, as under Game."
    ),
    "Quasi-equilibrium": "A point on a path, which has every label but the dropped one.",
    "Ties": "In a degenerate game two rows can share the least ratio. "
    "The lexicographic rule then compares the "
    "slacks' columns in label order, as if the right-hand sides were raised by ever smaller amounts.",
    "Tracing": "This method drops no label. Each player best responds to a mix of a prior, with weight t, "
    "and the other's play. The path ends when t has fallen from 1 to 0.",
    "Index": "A path joins equilibria of opposite index, +1 and -1. The artificial equilibrium, #0, has -1.",
    "Component": "In a degenerate game equilibria can form connected sets, named C1, C2 and so on. "
    "The list has their corners. One whose index is not 0 survives every small change of the payoffs.",
}


def help_page(keys: Mapping[str, Sequence[tuple[str, str]]], width: int) -> Lines:
    """Lay out the primer, the keys and the glossary. `keys` has each group's keys and their summaries."""
    groups = [
        [
            line((group, styles.STRONG)),
            *table([[(key.ljust(KEYS_WIDTH), styles.KEY), summary] for key, summary in actions], "<<"),
            Text(),
        ]
        for group, actions in keys.items()
    ]
    first, second = ([row for group in half for row in group] for half in (groups[:2], groups[2:]))
    listing = beside(first, second, width // 2) if width >= TWO_COLUMN_WIDTH else first + second
    terms = [line((f"{term}. ", styles.STRONG), definition) for term, definition in GLOSSARY.items()]
    return [*_paragraphs(PRIMER, width), *listing, *_paragraphs(terms, width)][:-1]


def _paragraphs(texts: Sequence[Text], width: int) -> Lines:
    return [row for text in texts if text for row in (*wrapped(text, width), Text())]


_ARITHMETIC = {
    "exact": "Every pivot is decided in exact arithmetic.",
    "float": "Long walks run in floats. A ratio test too close to call "
    "is decided exactly, so the path is the exact one.",
}


def facts_page(explorer: Explorer, width: int) -> Lines:
    game = explorer.game
    texts = [
        line((explorer.document.title[:2000] or "Untitled", styles.STRONG), " ({}×{})".format(*game.shape)),
        line(game.comment[:5000]),
        line(_source(explorer.document)),
        line(_shifts(explorer.view.step) if explorer.view.step else ""),
        line(_ARITHMETIC[explorer.analysis.arithmetic(explorer.state.run_spec)]),
    ]
    return _paragraphs(texts, width)[:-1]


def _source(document: Document) -> str:
    read = f"{printable(document.loaded.name)}, read" if document.loaded.name else "Read"
    edits = f" Since then: {counted(len(document.history), 'edit')}." if document.history else ""
    how = "".join(f" {each}" for each in explanation(document.loaded))
    warnings = "".join(f" {as_sentence(printable(each))}" for each in document.loaded.warnings)
    return f"{read} as {document.loaded.form}.{how}{warnings}{edits}"


def _shifts(step: Step) -> str:
    distinct = {tableau.polytope.side: tableau for tableau in step.tableaux}
    shifts = [
        f"{SIDES[side] if len(distinct) > 1 else 'The tableau'} uses {note}"
        for side, tableau in distinct.items()
        if (note := shift_note(tableau))
    ]
    if not shifts:
        return ""
    return f"{' and '.join(shifts)}: without that shift the polytope might be unbounded. It changes no path."
