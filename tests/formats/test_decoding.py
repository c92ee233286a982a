import gzip
import lzma
import pickle

import numpy as np
import pytest

import lhtui
from lhtui.formats.load import open_game
from tests.formats.examples import load, short_id


def test_names_and_a_title_are_kept_from_a_windows_sheet():
    game = load("Café war;;\r\n;;\r\n;Été;Big sale\r\nÜber;1,2;3,4\r\nLow;5,6;7,8\r\n".encode("cp1252"))
    assert (game.title, game.rows, game.columns) == ("Café war", ("Über", "Low"), ("Été", "Big sale"))
    assert game.B == [[2, 4], [6, 8]]
    assert "Windows-1252" in open_game("game.any").form


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0\x00\x00", "CSV"),
        (b"\x7fELF\x02\x01\x01\x00", "binary"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)


RDS = b"X\n\x00\x00\x00\x03" + bytes(40)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"MATLAB 5.0 MAT-file".ljust(128, b"\0"), "MATLAB .mat.*mat2str"),
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "MATLAB .mat.*mat2str"),
        (gzip.compress(RDS), "R's .rds.*write.table"),
        (lzma.compress(b"RDX3\n" + RDS), "R's .rds.*write.table"),
        (gzip.compress(b"1 2\n3 4"), "unpack"),
        (b"\x01\x02\x03", r"\.npy"),
    ],
    ids=["mat 5", "mat 7.3", "rds", "RData", "gzip", "unknown"],
)
def test_a_binary_file_is_named_with_the_way_to_export_it(content, message):
    with pytest.raises(lhtui.GameError, match=message):
        load(content)


@pytest.mark.parametrize("protocol", range(6))
@pytest.mark.parametrize("stored", [[[1, 2]], {"A": [[1]]}, np.eye(2), (np.eye(2), np.eye(2))])
def test_a_pickle_is_named(stored, protocol):
    with pytest.raises(lhtui.GameError, match=r"pickle.*np\.savez"):
        load(pickle.dumps(stored, protocol))
