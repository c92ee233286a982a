import pytest

import lhtui
from tests.formats.examples import read_text, short_id

PYTHON = "2-player NormalFormGame with payoff profile array:\n"
JULIA = "2×2 NormalFormGame{2, Float64}:\n"
ARRAY = "[[[ 8. , -1. ],  [ 0.5,  2. ]],\n [[ 3. ,  4. ],  [-6. ,  0. ]]]\n"
ROWS = " [8.0, -1.0]  [0.5, 2.0]\n [3.0, 4.0]   [-6.0, 0.0]"
GAME = lhtui.Game([[8, "1/2"], [3, -6]], [[-1, 2], [4, 0]])


@pytest.mark.parametrize(
    "text",
    [
        PYTHON + ARRAY,
        ">>> print(g)\n" + PYTHON + ARRAY.replace("],  ", "],\n  "),
        PYTHON + "[[[ 8.e+00, -1.e+00],  [ 5.e-01,  2.e+00]],\n [[3, 4],  [-6, 0]]]",
        JULIA + ROWS,
        JULIA + ROWS.replace("[", "(").replace("]", ")") + "\n\njulia> ",
        "2×2 NormalFormGame{2,Rational{Int64}}:\n Rational{Int64}[8//1, -1//1]  [1//2, 2]\n [3, 4]  [-6, 0]",
    ],
    ids=short_id,
)
def test_a_printed_game_is_read_as_pairs(text):
    loaded = read_text(text)
    assert loaded.game == GAME
    assert not loaded.warnings
    assert "row player's" in loaded.how[0]


def test_the_code_around_a_printed_game_is_passed_over_with_a_note():
    loaded = read_text(f"julia> p = Player([8 0.5; 3 -6]);\n\n{JULIA}{ROWS}\n\njulia> g[1, 1] = [0, 0]")
    assert loaded.game == GAME
    assert "Only the printed game" in loaded.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PYTHON + "[[[1, 2],  ...,  [3, 4]]]", "line 2: .* left payoffs out.*set_printoptions"),
        (PYTHON + "[[[1, 2]],\n ...,\n [[3, 4]]]", "left payoffs out"),
        (PYTHON + ARRAY[:31], "copy all"),
        (JULIA + " (1, 2)  (3, 4)\n ⋮", "line 3: .* left payoffs out"),
        (JULIA + " (1, 2)  (3, 4)", "heading says 2×2"),
        (JULIA + ROWS + "\n [1, 2]  [3, 4]", "heading says 2×2"),
        (JULIA + ROWS + " 7", "line 3: expected a pair"),
        (JULIA + ROWS + "\n" + JULIA + ROWS, "line 4: a second game"),
        (PYTHON.replace("2", "3") + "[[[[1, 2, 3]]]]", "3 players"),
        ("2×2×2 NormalFormGame{3, Int64}:\n[:, :, 1] =", "3 players"),
        ("<2x2 2-player NormalFormGame of dtype int64>", r"without its payoffs.*print\(g\)"),
        ("2×2 NormalFormGame{2, Int64}", "without its payoffs"),
        ("2×2 Player{2, Int64}:\n 1 2\n 3 4\n\n2×2 Player{2, Int64}:\n 5 6\n 7 8", "transposed"),
    ],
    ids=short_id,
)
def test_a_print_that_is_not_one_whole_game_is_refused(text, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        read_text(text)
