import pytest

import lhtui
from tests.formats.examples import load, read_text, short_id

GAME = lhtui.Game([[5, 1, -2], [0, 4, 3.5]], [[2, 6, 1], [7, -3, 0]])
B = "\nB = [2 6 1; 7 -3 0]"
R_A = "A <- matrix(c(5, 0, 1, 4, -2, 7/2), 2)\n"
R_B = "\nB <- matrix(c(2, 7, 6, -3, 1, 0), nrow = 2)"
PRINTED_A = "     [,1] [,2] [,3]\n[1,]    5    1 -2.0\n[2,]    0    4  3.5\n"
PRINTED_B = "     [,1] [,2] [,3]\n[1,]    2    6    1\n[2,]    7   -3    0\n"
JULIA_A = "2×3 Matrix{Rational{Int64}}:\n 5//1  1//1  -2//1\n 0//1  4//1   7//2\n"
JULIA_B = "2×3 Matrix{Int64}:\n 2   6  1\n 7  -3  0\n"
FORMS = {
    "julia": "A = [5 1 -2\n 0 4 7//2]  # 1 more" + B,
    "julia, typed": "#= was\nA = [1 2]\n=#\nconst A = Rational{Int}[5 1 -2//1; 0 4 7 // 2]" + B,
    "julia, printed": f"julia> B\n{JULIA_B}\njulia> A\n{JULIA_A}",
    "julia, echoed": f"julia> A = [5 1 -2; 0 4 7//2]\n{JULIA_A}\njulia> {B[1:]}\n{JULIA_B}",
    "julia, printed tuples": "2×3 Matrix{Tuple{Any, Any}}:\n (5, 2) (1, 6) (-2, 1)\n (0, 7) (4, -3) (3.5, 0)",
    "julia, tuples": "g = [(5,2) (1,6) (-2,1); (0,7) (4,-3) (7//2,0)]",
    "slashes as comments": "A = [5 1 -2 // 1st row\n 0 4 3.5] // 2 rows" + B,
    "matlab, numbered": "%{\nC1 = [1 2]\n%}\nC2 = [2 6 1; 7 -3 0];\nC1 = [5 1 -2; 0 4 3.5]; % 2 rows",
    "mathematica": "(* 1 *)\nA={{5, 1, -2},\n {0, 4, 7/2}};\nB = {{2, 6, 1}, {7, -3, 0}} // MatrixForm",
    "mathematica, bare": "{{5, 1, -2}, {0, 4, 35*^-1}}\n{{2, 6, 1}, {7, -3, 0}}",
    "mathematica, both": "{{{5, 1, -2}, {0, 4, 3.5}}, {{2, 6, 1}, {7, -3, 0}}}",
    "mathematica, echoed": (
        "In[1]:= a = {{5, 1, -2}, {0, 4, 3.5}}\nOut[1]= {{5, 1, -2}, {0, 4, 7/2}}\n"
        "In[2]:= b = {{2, 6, 1}, {7, -3, 0}};"
    ),
    "sage": (
        "sage: A = matrix(QQ, [[5, 1, -2],\n....: [0, 4, 7/2]])\n"
        "sage: B = Matrix(ZZ, 2, 3, [2, 6, 1, 7, -3, 0])\nsage: g = NormalFormGame([A, B])"
    ),
    "sage, printed": "sage: A\n[  5   1  -2]\n[  0   4 7/2]\nsage: B\n[ 2  6  1]\n[ 7 -3  0]",
    "numpy, over lines": "A = np.array(\n [[5, 1, -2], [0, 4, 3.5]],\n dtype=float,\n)" + B,
    "nashpy's game": (
        "Bi matrix game with payoff matrices:\n\nRow player:\n[[ 5.   1.  -2. ]\n [ 0.   4.   3.5]]\n\n"
        "Column player:\n[[ 2  6  1]\n [ 7 -3  0]]"
    ),
    "r, by rows": "A = matrix(c(5L, 1, -2, # top\n 0, 4, 3.5), ncol=3, byrow=T)" + R_B,
    "r, without arrows": (R_A + R_B).replace("<-", "="),
    "r, positional": "A <- matrix(c(5, 1, -2, 0, 4, 3.5), 2, 3, TRUE)" + R_B,
    "r, named first": "A <- matrix(nr = 2, data = c(5, 0, 1, 4, -2, 3.5), 3)" + R_B,
    "r, no rows": "A <- matrix(c(5, 0, 1, 4, -2, 3.5), , 3);" + R_B[1:],
    "r, B first": R_B + "\n" + R_A,
    "r, echoed": f"> A <- matrix(c(5,0,1,\n+ 4,-2,3.5), 2)\n> A\n{PRINTED_A}> {R_B[1:]}\n> B\n{PRINTED_B}",
    "r, printed": PRINTED_A + PRINTED_B,
    "r, a list": f"[[1]]\n{PRINTED_A}\n[[2]]\n{PRINTED_B}",
    "r, a named list": f"$B\n{PRINTED_B}\n$A\n{PRINTED_A}",
    "r, wrapped": "  [,1] [,2]\n[1,] 5 1\n[2,] 0 4\n  [,3]\n[1,] -2\n[2,] 3.5\n" + PRINTED_B,
    "r, exported": "5 1 -2\n0 4 3.5\n  \n2 6 1\n7 -3 0\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_language_gives_the_same_game_without_a_warning(form):
    loaded = read_text(FORMS[form])
    assert (loaded.game.A, loaded.game.B) == (GAME.A, GAME.B)
    assert not loaded.warnings


@pytest.mark.parametrize(
    "text",
    [
        R_A.replace("2)\n", '2, dimnames = list(me = c("U", "D"), c("L", "#2", "R")))') + R_B,
        R_A + R_B + '\nrownames(A) <- rownames(B) <- c("U", "D")\ncolnames(B) <- c("L", "#2", "R")',
        "> A\n  [,1] [,2] [,3]\nU 5 1 -2\nD 0 4 3.5\n> B\n     L C R\n[1,] 2 6 1\n[2,] 7 -3 0",
        "> A\n  L C R\nU 5 1 -2\nD 0 4 3.5\n> B\n  L C R\nU 2 6 1\nD 7 -3 0",
    ],
    ids=short_id,
)
def test_names_from_r_are_kept(text):
    game = load(text)
    assert (game.A, game.B) == (GAME.A, GAME.B)
    assert (list(game.rows), game.columns[-1]) == (["U", "D"], "R")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A = np.array([[7//2, 1], [0, 1]])", "Julia, but Python rounds"),
        ("A = [1 1//2*3\n 3 4]", "not a number"),
        ("A = [1 1//n\n 3 4]", "not a number"),
        ("A = [1 2; 3 4] // 2", "runs no code"),
        ("A = {{1, 2}, {3, 4}} // Transpose", "runs no code"),
        ("A = Transpose[{{1, 2}, {3, 4}}]", "runs no code"),
        ("A = [1 50%\n 2 30%\n]", "'50%' is not a number"),
        ("A = [1 2; 3 4]\nA(1, 2) = 9", "line 2: .* runs no code"),
        ("A = [1 2; 3 4]\nn = 2; A .*= n", "line 2: .* runs no code"),
        ("A = [[1, 2]]\nB = [[3, 4]]\nA, B = B, A", "line 3: .* runs no code"),
        ("A = -np.array(\n[[1, 2], [3, 4]])", "runs no code"),
        ("A = np.array([[1, 2], [3, 4]]\n).T", "runs no code"),
        ("A = (np.array([[1, 2], [3, 4]])\n * 2)", "runs no code"),
        ("A = np.array([[1.5, 2]], dtype=int)", "would round"),
        ("A = np.array([[5e-1, 2]], dtype=int)", "would round"),
        (R_A + 'rownames(A) <- c("U", "D"', "line 2: .* never closed"),
        ("A = [[1, 2],\n ... \n [3, 4]]", "between the rows"),
        ("A = [[1,5 2,5], [3,5 4,5]]", "decimals with a point"),
        ("A = [['1,200', '3'], ['4', '5,000']]", "not one number"),
        ("A = [1; 2;; 3; 4]", "columns in Julia"),
        ("A = matrix(GF(2), [[1, 2], [3, 4]])", "line 1"),
        ("A = matrix(QQ, 2, 2, [1, 2, 3])", "do not make a 2×2"),
        ("{{{1, 2}, {3, 4}}, {{5, 6}, {7, 8}}}", "or rows of pairs"),
        ("A = rbind(c(1, 2), c(3, 4))", r"R's rbind\(\).*write.table"),
        ("A <- read.csv('a.csv')", "write.table"),
        ("A <- matrix(1:4, 2)", "'1:4'.*write.table"),
        ("A <- matrix(c(1, 2), 2, 2)", "needs 4 payoffs"),
        ("A <- matrix(c(1, 2, 3, 4), 2, byrow = x)", "byrow = x"),
        ("A <- t(matrix(c(1, 2, 3, 4), 2))", "runs no code"),
        (R_A.strip() + " %*% M", "runs no code"),
        (R_A + "B <- t(A)", "line 2: .* --symmetric"),
        (R_A + "A[1, 2] <- 9", "line 2: .* runs no code"),
        (R_A + R_B + '\nrownames(A) <- c("U", "D")\nrownames(B) <- c("D", "U")', "different orders"),
        (PRINTED_A.replace("[2,]", "[3,]"), "copy all the rows"),
    ],
    ids=short_id,
)
def test_what_could_be_another_game_is_refused(text, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(text, zero_sum=True)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("A = [[5, 1, -2], [0, 4, 7//2]]" + B, "read as a fraction"),
        ("A = [5 1 -2; 0 4 3.5]\n9 9 9" + B, "line 2 ('9 9 9')"),
        ("A = [5 1 -2; 0 4 3.5]" + B + "\nnp.fill_diagonal(A, 0)", "line 3"),
        ("A = [5 1 -2; 0 4 3.5]" + B + "\ng = nash.Game(A, -B)", "line 3"),
        ("A = [[5, 1 -2], [0, 4, 3.5]]" + B, "two payoffs"),
        ("A = [[5, 1, -2] [0, 4, 3.5]]" + B, "read as rows"),
        ("Up: [3, 0]\nDown: [5, 1]", "one row each"),
    ],
    ids=short_id,
)
def test_the_likelier_reading_comes_with_a_warning(text, warning):
    (said,) = read_text(text).warnings
    assert warning in said
