import pytest

import lhtui
from tests.formats.examples import BLOCKS, load, short_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (BLOCKS.replace("7 ", "seven "), "line 2: 'seven' is not a number"),
        (BLOCKS.replace("4 ", "four "), "line 1: 'four' is not a number"),
        (BLOCKS.replace("8 ", ""), "line 5: this row has 2"),
        (BLOCKS.replace("8", "NaN"), "line 5: .* finite"),
        (BLOCKS.replace("8", "8/0"), "line 5: .* zero"),
        (BLOCKS.replace("8", "1e1001"), "line 5: .* exponent"),
        (BLOCKS + "\n1 1 1\n1 1 1", "line 7: a third matrix"),
        (BLOCKS.replace(" ", ",").replace("7,", ","), "line 2: a cell is empty"),
        (BLOCKS.replace(" ", "\t").replace("1\t7", "\t7"), "line 2: a cell is empty"),
        (",L,C,R\nU,1,2,\n\n,L,C,R\nU,3,4,", "line 1: .* empty"),
        ("A\n1 2\n3 4\nB^T\n5 6\n7 8", "line 4: .* transposed"),
        ("1 2\n3 4\nA\n5 6\n7 8", "line 4: .* B comes first"),
        ("A = 3 0   B = 3 5\n5 1   0 1", "line 1: .* mixes words"),
        ("A =\n 1.0e+03 *\n 1 2\n 3 4\nB =\n 1 2\n 3 4", "line 2: MATLAB"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
