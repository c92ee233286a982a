import io
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats.save import save_game
from tests.formats.examples import GAME, load, short_id


def npz(**arrays):
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


def test_numpy_arrays_are_read_as_they_print():
    assert load(npz(b=np.array(GAME.B, np.float32), a=np.array(GAME.A, float))) == GAME


def test_npz_says_when_it_rounds():
    exact = lhtui.Game([[0.1, 2]], [[2**62, 1]], title="T", columns=["a", "b"])
    assert save_game(exact, Path("a.npz")) == []
    assert (lhtui.load("a.npz"), lhtui.load("a.npz").columns) == (exact, ("a", "b"))
    assert "rounded 1 payoff" in save_game(lhtui.Game([["1/3"]], [[1]]), Path("b.npz"))[0]


@given(st.integers(0, 600), st.binary(min_size=1, max_size=4))
def test_a_damaged_archive_yields_a_game_or_a_message(at, noise):
    data = npz(A=np.eye(2), B=np.eye(2))
    with suppress(lhtui.GameError):
        assert load(data[:at] + noise + data[at + len(noise) :]).A == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (npz(A=np.array([[None]]), B=np.eye(1)), "pickled"),
        (npz(A=np.eye(2), B=np.eye(2))[:-30], "damaged"),
        (npz(first=np.eye(2), second=np.eye(2)), "np.savez"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
