import pytest

import lhtui
from lhtui.formats.brackets import BRACKETS
from lhtui.formats.declarations import SourceText
from tests.formats.examples import load, read_text, short_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("A = [1 2; 3 4]\nB = -A", "line 2: .* --zero-sum"),
        ("A = [1 2; 3 4]\nB = [1 2; 3 4]'", "line 2: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = -np.array([[1, 2], [3, 4]])", "line 2: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = np.array([[1, 2], [3, 4]]).T", "line 2: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = [[1, 2], [3, 4]]\nB = B.T", "line 3: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = [[1, 2], [3, 4]]\nB[0][1] = 7", "line 3: .* runs no code"),
        ("[[1 2 ... 8 9]]\n[[1 2 ... 8 9]]", "left out"),
        ("[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]", r"\[A, B\] or rows of pairs"),
        ("A = [[1, 2],\n[3, 4]", "line 1: .* never closed"),
        ("[" * 5000, "nested"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)


@pytest.mark.parametrize("line", ["('up', 'left', 1.5)", "('bid[1]', 'bid[2]', 3, 4)", "(0, 1, 3, 4)"])
def test_lines_of_tuples_are_left_to_the_table_reader(line):
    assert not BRACKETS.recognises(SourceText(f"{line}\n{line}\n"))


def test_it_is_said_whose_matrix_is_whose():
    (how,) = read_text("C = [1 2; 3 4]\nR = [5 6; 7 8]").how
    assert how == "The row player has the matrix 'R', and the column player has the matrix 'C'."
