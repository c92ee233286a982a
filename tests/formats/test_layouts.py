"""Games in every table layout: each is read right, or the user is told and the advice works."""

import re
import shlex

import pytest

from lhtui.common.errors import GameError
from lhtui.formats import registry
from lhtui.formats.parsing import ReadOptions, build_game
from tests.support.layouts import is_right, table

SEEDS = range(1200)
QUOTED_NAME = r"""(?:'[^']*'|"'"|[\w@%+=/-]|[.,:](?=\w))+"""
FLAG = rf"--(?:(?:no-)?(?:header|row-names)|pairs|zero-sum|symmetric|diagonal VALUE|drop {QUOTED_NAME})"
ADVICE = re.compile(rf"{FLAG}(?: {FLAG})*")
"""Flags that go together stand side by side."""


def read(written, options):
    """Return the game, or None if it is refused, and what the user is told."""
    try:
        loaded = build_game(registry.parse_text(written.text, options), options.lone)
    except GameError as error:
        return None, str(error)
    return loaded.game, "\n".join(loaded.warnings)


def with_flags(options, advice, written):
    words = iter(shlex.split(advice))
    for flag in words:
        name = flag.removeprefix("--")
        if name == "drop":
            options = options._replace(drop=(*options.drop, next(words)))
        elif name == "diagonal":
            value = next(words).replace("VALUE", written.options.get("diagonal", "0"))
            options = options._replace(diagonal=value)
        elif name in ("zero-sum", "symmetric"):
            options = options._replace(lone=name)
        else:
            options = options._replace(**{name.removeprefix("no-").replace("-", "_"): "no-" not in name})
    return options


def leads_to_the_game(written, options, steps=3):
    """Whether the table is read right at once, or after following advice at most `steps` times."""
    game, said = read(written, options)
    return is_right(game, written) or any(
        leads_to_the_game(written, with_flags(options, advice, written), steps - 1)
        for advice in (ADVICE.findall(said) if steps else ())
    )


def fault_without_options(written):
    options = ReadOptions(written.lone)
    game, said = read(written, options)
    if written.needs_options or is_right(game, written):
        return None
    if not said:
        return "misread in silence"
    if ADVICE.search(said) and not leads_to_the_game(written, options):
        return "no advice leads to the game"
    return None


def fault_with_options(written):
    game, _ = read(written, ReadOptions(written.lone, **written.options))
    if is_right(game, written):
        return None
    return "misread in spite of the options" if game else "refused in spite of the options"


@pytest.fixture(scope="module")
def tables():
    return [table(seed) for seed in SEEDS]


@pytest.mark.parametrize("fault", [fault_without_options, fault_with_options])
def test_a_table_is_read_right_or_the_user_is_told_how_to_get_it(tables, fault):
    faults = [(found, written.text, written.options) for written in tables if (found := fault(written))]
    assert not sorted(faults, key=lambda each: len(each[1]))[:3]
