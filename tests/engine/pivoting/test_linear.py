from contextlib import suppress
from itertools import count

import pytest
from hypothesis import given, settings

import lhtui
from lhtui.common import stopping
from lhtui.common.stopping import Stopped, reporting_to
from lhtui.engine.pivoting import linear
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.polytope import polytopes
from tests.support.games import games


def as_if_large(patch):
    patch.setattr(stopping, "CHECKPOINT_INTERVAL", 1)
    patch.setattr(linear, "CHECKPOINT_INTERVAL", 1)
    patch.setattr(linear, "CHILD_COST", 0)


@settings(max_examples=25)
@given(games(most=4))
def test_pieces_and_children_give_the_answers_of_a_single_call(game):
    expected = lhtui.solve(game), lhtui.equilibria(game, all=True)
    with pytest.MonkeyPatch.context() as patch:
        as_if_large(patch)
        assert (lhtui.solve(game), lhtui.equilibria(game, all=True)) == expected


def test_a_dictionary_that_is_stopped_at_any_checkpoint_stays_right(monkeypatch):
    game, basis = lhtui.load("uniform:3"), frozenset({1, 2, 4, 6})
    expected = Dictionary(polytopes(game)[0], basis).columns([VALUES, 3, 4])
    as_if_large(monkeypatch)
    monkeypatch.setattr(linear, "CHILD_COST", 10**9)
    for last in count():
        dictionary, seen, found = Dictionary(polytopes(game)[0], basis), count(), None

        def on_progress(_, seen=seen, last=last):
            if next(seen) == last:
                raise Stopped

        with suppress(Stopped), reporting_to(on_progress):
            found = dictionary.columns([VALUES, 3, 4])
        assert dictionary.columns([VALUES, 3, 4]) == expected
        if found:
            break
    assert last > 10


@pytest.mark.parametrize("work", [Dictionary.core_sign, Dictionary.mixed])
def test_a_large_support_is_solved_in_a_child(monkeypatch, work):
    def stop(*_):
        raise Stopped

    monkeypatch.setattr(linear, "in_child", stop)
    with pytest.raises(Stopped):
        work(Dictionary(polytopes(lhtui.load("uniform:250"))[0], frozenset(range(1, 501))))
