from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats.save import save_game
from tests.formats.examples import GAME, load, read_text

A = r"\begin{pmatrix} 4 & -2.5 & 0 \\ 1 & 7 & \frac34 \end{pmatrix}"
B = r"\begin{bmatrix} 2 & 3 & -1 \\[2pt] \tfrac{1}{2} & 8 & 6 \\ \end{bmatrix}"
UP, DOWN = "4,2 & -2.5,3 & 0,-1", "1,0.5 & 7,8 & 0.75,6"
PAIRS = rf"\begin{{array}}{{c|ccc}} & L & C & R \\ \hline U & {UP} \\ D & {DOWN} \end{{array}}"
NAMED_A = r"\begin{tabular}{l|rrr} & L & C & R \\ U & 4 & -2.5 & 0 \\ D & 1 & 7 & .75 \end{tabular}"
NAMED_B = r"\begin{tabular}{l|rrr} & L & C & R \\ U & 2 & 3 & -1 \\ D & .5 & 8 & 6 \end{tabular}"
DOCUMENT = r"""\documentclass[12pt]{article}
\usepackage[margin=1in]{geometry}
\newcommand{\br}[1]{\underline{#1}}
\begin{document}
\section*{Problem set 3}
Exercise 2. In this $2 \times 3$ game, player 1 picks a row.
\begin{table}[h!]
  \centering \renewcommand{\arraystretch}{1.5} \setlength{\extrarowheight}{2pt}
  \begin{tabular}{cc|c|c|c|}
    & \multicolumn{1}{c}{} & \multicolumn{3}{c}{Player $2$}\\
    & \multicolumn{1}{c}{} & \multicolumn{1}{c}{$L$} & \multicolumn{1}{c}{$C$} & $R$ \\\cline{3-5}
    \multirow{2}*{Player $1$} & $U$ & $(\br{4},2)$ & $(-2.5,\br3)$ & $(0,-1)$ \\\cline{3-5}
    % & $M$ & $(9,9)$ & $(9,9)$ & $(9,9)$ \\
    & $D$ & $(1,\frac{1}{2})$ & $(7,8)$ & $\left(\dfrac{3}{4},6\right)$ \\\cline{3-5}
  \end{tabular}
  \caption{Entry in 2024}\label{tab:1}
\end{table}
\end{document}
"""
NAMED = {
    "array": f"$${PAIRS}$$",
    "document": DOCUMENT,
    "in a group": rf"{{\small {PAIRS}}}",
    "rows alone": f" & L & C & R \\\\\nU & {UP} \\\\\nD & {DOWN}",
    "sgame": rf"\begin{{game}}{{2}}{{3}}[Player~1][Player~2] & L & C & R\\ U & {UP}\\ D & {DOWN}\end{{game}}",
    "booktabs": (
        r"\begin{tabular}{@{}lccc@{}} \toprule & \multicolumn{3}{c}{Firm 2} \\ \cmidrule(lr){2-4}"
        rf"Firm 1 & L & C & R \\ \midrule U & {UP} \\"
        rf"\addlinespace[3pt] D & {DOWN} \\ \bottomrule \end{{tabular}}"
    ),
    "players in plain cells": (
        r"\begin{array}{ccccc} & & & \text{Bob} \\ & & L & C & R \\"
        rf"\text{{Ann}} & U & {UP} \\ & D & {DOWN} \end{{array}}"
    ),
    "a split corner": PAIRS.replace("} & L", r"} \diagbox{1}{2} & L"),
    "a corner with a backslash": PAIRS.replace("} & L", r"} 1 \backslash 2 & L"),
    "marks": PAIRS.replace("4,2", r"\mathbf{4}^*,\,{\color{red} 2}")
    .replace("7,8", r"\cellcolor[gray]{0.8}\boxed{7},\textcolor{blue}{8^{\ast}}")
    .replace("0,-1", r"\phantom{-}0, - 1")
    .replace("0.75", "0{,}75"),
    "with probabilities": (
        rf"\begin{{array}}{{cc|ccc}} && q & r & s \\ && L & C & R \\ p & U & {UP} \\"
        rf"1-p & D & {DOWN} \end{{array}}"
    ),
    "split cells": PAIRS.replace("7,8", r"\diagbox{7}{8}"),
    "nested": rf"\begin{{array}}{{cc}} & \text{{Player 2}} \\ \text{{Player 1}} & {PAIRS} \end{{array}}",
    "two tables": f"{NAMED_A}\n\n{NAMED_B}",
    "captions below": rf"{NAMED_B}\caption{{Player 2}} {NAMED_A}\caption{{Player 1}}",
    "headings above": f"Payoffs of player 2:\n\n{NAMED_B}\n\nPayoffs of player 1:\n\n{NAMED_A}",
    "corners": NAMED_B.replace("} & L", "} B & L") + NAMED_A.replace("} & L", "} A & L"),
    "bordered": rf"A = \bordermatrix{{~ & L & C & R \cr U & 4 & -2.5 & 0 \cr D & 1 & 7 & .75}}, B = {B}",
    "bordered by matrices": (
        r"A = \begin{matrix} & \begin{matrix} L & C & R \end{matrix} \\ \begin{matrix} U \\ D \end{matrix} &"
        rf"{A} \end{{matrix}} \qquad B = {B}"
    ),
}
UNNAMED = {
    "A first": rf"\[ A = {A} \quad B = {B}. \]",
    "B first": rf"$B = {B}, \qquad A = {A}$",
    "B first, with no comma": rf"B = {B} \quad A = {A}",
    "in a sentence": rf"Let $\mathbf{{B}}={B}$ and $\mathbf{{A}}={A}$.",
    "with a word between": rf"$$B={B} \text{{ and }} A={A}$$",
    "aligned": rf"\begin{{align*}} B &= {B} \\ A &= {A} \end{{align*}}",
    "named in words": f"$B$ is $${B}$$ and $A$ is $${A}$$",
    "by index": rf"\Pi_2 = {B}, \Pi_1 = {A}",
    "as a pair": rf"(A, B) = \left( {A}, {B} \right)",
    "bracketed": rf"A = \left[\begin{{array}}{{rrr}} 4&-2.5&0\\1&7&{{3 \over 4}}\end{{array}}\right] B = {B}",
    "pairs": rf"\begin{{pmatrix}} {UP} \\ {DOWN} \end{{pmatrix}}",
}


@pytest.mark.parametrize("form", NAMED)
def test_a_table_gives_its_payoffs_and_names(form):
    loaded = read_text(NAMED[form])
    assert (loaded.game, loaded.game.rows, loaded.game.columns) == (GAME, ("U", "D"), ("L", "C", "R"))
    assert "LaTeX" in loaded.form
    assert not loaded.warnings


@pytest.mark.parametrize("form", UNNAMED)
def test_matrices_go_to_the_players_that_they_name(form):
    loaded = read_text(UNNAMED[form])
    assert (loaded.game, loaded.game.rows, list(loaded.warnings)) == (GAME, (), [])


def test_a_caption_is_the_title():
    assert load(DOCUMENT).title == "Entry in 2024"


def test_names_may_be_symbols_or_numbers():
    game = load(r"\begin{array}{ccc} & 1 & 2 \\ \alpha & 1,2 & 3,4 \\ s_{2} & 5,6 & 7,8 \end{array}")
    assert (game.rows, game.columns, game.B) == (("α", "s_2"), ("1", "2"), [[2, 4], [6, 8]])


@pytest.mark.parametrize(
    ("cell", "value"),
    [(r"-\frac{1}{3}", "-1/3"), (r"\nicefrac{-2}{3}", "-2/3"), (r"12\,000", "12000"), ("0{,}125", "1/8")],
)
def test_typeset_numbers_are_exact(cell, value):
    game = load(rf"\begin{{matrix}} {cell} & 1 \end{{matrix}}", zero_sum=True)
    assert [[Fraction(value), 1]] == game.A


@pytest.mark.parametrize("environment", ["{pmatrix}", "{array}{cc}"])
@pytest.mark.parametrize("body", [r"@ & @ \\ 1 & 2", r"1 & 2 \\ @ & @", r"@ & 1 \\ @ & 2", r"1 & @ \\ 2 & @"])
@pytest.mark.parametrize(
    "cell",
    ["10^3", r"\sqrt{2}", r"2\frac12", r"0.\overline{3}", "2x", "x+1", r"\frac123", "1{,}000", r"5\%", "1 2"],
)
def test_a_formula_passes_for_no_number_name_or_note(environment, body, cell):
    name = environment.partition("}")[0]
    with pytest.raises(lhtui.GameError, match="line 1"):
        load(rf"\begin{environment} {body.replace('@', cell)} \end{name}}}", zero_sum=True)


@pytest.mark.parametrize(
    "formula",
    [
        *(
            rf"\frac12 {B}",
            f"-{B}",
            rf"2\,{B}",
            rf"\alpha {B}",
            rf"-\left( {B} \right)",
            f"I + {B}",
            f"0.5 & {B}",
        ),
        *(
            f"{B}^T",
            rf"{B}^{{\top}}",
            f"{B}'",
            f"{B}/2",
            rf"{B} \cdot 3",
            rf"\left({B}\right)^{{-1}}",
            f"{B} - 1",
        ),
    ],
)
def test_what_would_change_a_matrix_is_refused(formula):
    with pytest.raises(lhtui.GameError, match="would change the matrix"):
        load(rf"A = {A} \quad B = {formula}")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"A = {A}, B^T = {B}", "would change"),
        (f"A = {A}, 2B = {B}", "would change"),
        (f"A = {A}, -B = {B}", "would change"),
        (f"A = {A}, A + B = {B}", "would change"),
        (f"A = {A}{B}", "product"),
        (rf"A = {A}, B = - \\ {B}", "would change"),
        (rf"A = {A}, B = \mathrm{{adj}} {B}", "would change"),
        (rf"\begin{{pmatrix}} {A} \\ {B} \end{{pmatrix}}", "blocks of one matrix"),
        (f"{A} {B} {A}", "third"),
        (f"{PAIRS}\n\n{PAIRS}", "line 3: a second table"),
        (PAIRS.removesuffix(r"\end{array}"), "never ended"),
        (PAIRS.replace("c|ccc", "cr@{.}lc"), "adds to the payoffs"),
        (PAIRS.replace("7,8 & 0.75,6", r"\multicolumn{2}{c}{7,8}"), "spans"),
        (DOCUMENT.replace("(7,8)", "(7,x)"), "line 14"),
        (NAMED["sgame"].replace("{2}{3}", "{3}{3}"), "declared as 3×3"),
        ("\\begin{matrix} 1 & 50% \\\\\n 2 & 3 \\end{matrix}", "per cent"),
        (r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}", "no payoffs"),
        (r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \\ 5 & 6 \end{pmatrix}", r"only one matrix \(3×2\)"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(text)


@pytest.mark.parametrize("text", [PAIRS, NAMED["two tables"], UNNAMED["A first"]])
def test_a_whole_game_is_no_lone_matrix(text):
    with pytest.raises(lhtui.GameError, match="both players"):
        load(text, zero_sum=True)


def test_a_number_in_the_prose_gets_a_warning():
    loaded = read_text(f"$${PAIRS}$$\nAll payoffs are in units of $10^3$.")
    assert loaded.game == GAME
    assert ["10^3" in warning and "line 2" in warning for warning in loaded.warnings] == [True]


def test_a_factor_in_a_heading_gets_a_warning():
    loaded = read_text(PAIRS.replace("} & L", r"} \multicolumn{4}{c}{in 1000s} \\ & L"))
    assert ["1000" in warning for warning in loaded.warnings] == [True]


def test_numbers_at_the_empty_corner_of_a_ruled_table_are_names():
    game = load(
        r"\begin{array}{c|cc} & 10 & 20 \\ \hline 10 & 5 & 6 \\ 20 & 7 & 8 \end{array}", zero_sum=True
    )
    assert (game.rows, game.A) == (("10", "20"), [[5, 6], [7, 8]])


@pytest.mark.parametrize("ending", ["csv", "json", "nfg"])
def test_a_saved_game_with_latex_in_its_title_opens_as_before(ending, tmp_path):
    save_game(lhtui.Game(GAME.A, GAME.B, title=A), tmp_path / f"g.{ending}")
    assert lhtui.load(tmp_path / f"g.{ending}") == GAME


PIECES = st.sampled_from([*"{}&$%\n 1,-^", r"\\", "\\", r"\multicolumn{2}{c}", r"\multirow{2}{*}", A])


@given(st.sampled_from([*NAMED.values(), *UNNAMED.values()]), st.data())
def test_damaged_latex_yields_a_game_or_a_message(text, data):
    for _ in range(data.draw(st.integers(1, 4))):
        at, removed = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 8))
        text = text[:at] + "".join(data.draw(st.lists(PIECES, max_size=3))) + text[at + removed :]
    with suppress(lhtui.GameError):
        assert lhtui.solve(read_text(text).game).finished
