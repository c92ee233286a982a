"""The text of the help page, and of the page about the open game."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from lhtui.common.text import as_sentence, counted, printable
from lhtui.tui.model.explorer import Explorer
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
GLOSSARY = {
    "Extreme equilibrium": "In a degenerate game, equilibria can form connected sets, "
    "which are called components. The extreme equilibria are their corners. "
    "In any other game, every equilibrium is extreme.",
    "Tracing": "This method drops no label. Each player best responds to a mix of a prior, with weight t, "
    "and the other's play. The path ends when t has fallen from 1 to 0.",
}
"""The words on the screen that no lesson explains."""


def help_page(keys: Mapping[str, Sequence[tuple[str, str]]], width: int) -> Lines:
    """Lay out the first group of keys, then the others, and then the glossary.

    `keys` has each group's keys and their summaries.
    """
    first, *others = (
        [
            line((group, styles.STRONG)),
            *table([[(key.ljust(KEYS_WIDTH), styles.KEY), summary] for key, summary in actions], "<<"),
            Text(),
        ]
        for group, actions in keys.items()
    )
    left, right = ([row for group in half for row in group] for half in (others[:2], others[2:]))
    rest = beside(left, right, width // 2) if width >= TWO_COLUMN_WIDTH else left + right
    terms = [line((f"{term}. ", styles.STRONG), definition) for term, definition in GLOSSARY.items()]
    return [*first, *rest, *_paragraphs(terms, width)][:-1]


def _paragraphs(texts: Sequence[Text], width: int) -> Lines:
    return [row for text in texts if text for row in (*wrapped(text, width), Text())]


_ARITHMETIC = {
    "exact": "Every pivot is decided in exact arithmetic.",
    "float": "Long paths are followed in floating point. A ratio test too close to call "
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
