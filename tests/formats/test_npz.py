import io
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats.parsing import ReadOptions
from lhtui.formats.registry import parse_file
from lhtui.formats.save import save_game
from tests.formats.examples import GAME, load, short_id


def npz(**arrays):
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


def test_numpy_arrays_are_read_as_they_print():
    assert load(npz(b=np.array(GAME.B, np.float32), a=np.array(GAME.A, float))) == GAME


def test_arrays_named_in_capitals_are_preferred():
    a, b = np.array(GAME.A, float), np.array(GAME.B, float)
    assert load(npz(A=a, B=b, a=-a, b=np.ones(2))) == GAME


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


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("save", [npy, lambda array: npz(payoffs=array)])
@pytest.mark.parametrize(
    ("shape", "axis", "in_doubt"),
    [((2, 3), 0, False), ((3, 2), 2, False), ((1, 4), 2, False), ((3, 2), 0, True), ((2, 2), 0, True)],
)
def test_one_array_may_hold_both_players_payoffs(save, shape, axis, in_doubt):
    a, b = np.random.default_rng(0).integers(-99, 99, (2, *shape))
    loaded = parse_file(io.BytesIO(save(np.stack([a, b], axis))), ReadOptions())
    assert list(loaded.matrices) == [a.tolist(), b.tolist()]
    assert bool(loaded.warnings) == in_doubt


@pytest.mark.parametrize("shape", [(3, 2, 3), (2, 2, 2, 3), (4,), ()])
def test_an_array_of_another_shape_is_refused(shape):
    with pytest.raises(lhtui.GameError, match=r"\(2, m, n\) or \(m, n, 2\)"):
        load(npy(np.ones(shape)))
