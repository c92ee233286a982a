"""A seeded generator of games in every table layout, with names that resemble the reader's keywords."""

import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from random import Random

WORDS = [
    *(names.split() for names in ("B S", "R P S", "a b c", "s1 s2 s3", "A B", "B A", "C D", "R C", "U M D")),
    *(names.split() for names in ("One Two", "I II III", "First Second", "Row Column", "m n", "T B", "u v")),
    *(names.split() for names in ("Min Max", "None Some All", "Low Average High", "Stay Move", "Buy Note")),
    *(names.split() for names in ("Up Down", "In Out", "Yes No", "Café Thé", "e1 e2 e3 e4", "Win Draw Lose")),
    ["Plan A", "Plan B"],
    ["Bid 1", "Bid 2", "Bid 3"],
    ["Total war", "Peace"],
]
NUMBERS = [names.split() for names in ("10 20 30", "1 2", "0 1 2", "1 2 3", "0.5 1.0 1.5", "2 4 6 8", "5 10")]
PLAIN_CORNERS = ["Row\\Col", "strategy", "P1/P2"]
"""Corner words that could not be a strategy's name."""
CORNERS = [*PLAIN_CORNERS, "price", "deck", "bid"]
TITLES = [
    *("At the beach", "Problem 3", "Bach or Stravinsky", "Chicken", "A tale of two firms", "Game 2"),
    *("Rock, paper, scissors", "Exercise 4.1", "Total war", "Payoffs", "A 2 by 2 game", "Plan B"),
]
HEADINGS = [
    *(("A", "B"), ("A =", "B ="), ("Player 1", "Player 2"), ("Row player", "Column player")),
    *(("Player I", "Player II"), ("Payoffs of player 1:", "Payoffs of player 2:")),
]
SUMMARIES = {
    "Total": sum,
    "Row min": min,
    "Mean": lambda row: sum(row) / len(row),
    "Win rate": lambda row: sum(row) / len(row),
    "Expected payoff": lambda row: sum(row) / len(row),
}
MARGINS = ["names last", "column of notes", "total row"]
PROFILE_HEADERS = [
    ("row", "column", "payoff1", "payoff2"),
    ("s1", "s2", "u1", "u2"),
    ("row_move", "col_move", "u_row", "u_col"),
    ("north", "south", "profit_north", "profit_south"),
]
DELIMITERS = {" ": "spaces", ",": "commas", ";": "semicolons", "\t": "tabs", "|": "Markdown"}


@dataclass
class Table:
    """A game, and a text that holds it."""

    A: list
    B: list
    rows: list
    columns: list
    text: str = ""
    lone: str | None = None
    options: dict = field(default_factory=dict)
    """The read options that describe the text, and so leave no doubt."""
    needs_options: bool = False
    """Whether the text is also the ordinary way to write another game, so that no reader could tell."""
    features: list = field(default_factory=list)


def table(seed):
    """Write a random game in a random layout."""
    return _Writer(Random(seed)).write()


def payoffs(matrix):
    return [list(row) for row in matrix]


def is_right(game, written):
    """Whether a game has the payoffs and the names that were written."""
    if game is None or (payoffs(game.A), payoffs(game.B)) != (written.A, written.B):
        return False
    # Strategies that are numbered from 0 or 1 need not keep their numbers as names.
    return all(
        list(found) == names or (not found and names in (["1", "2"], ["1", "2", "3"], ["0", "1", "2"]))
        for found, names in ((game.rows, written.rows), (game.columns, written.columns))
    )


class _Writer:
    def __init__(self, random):
        self.random, self.pick = random, random.choice
        self.features = []
        self.delimiter = self.pick([" ", *DELIMITERS])
        self.features.append(DELIMITERS[self.delimiter])
        rows, columns = self.names(), self.names()
        rows = columns if random.random() < 0.4 else rows
        self.denominator = self.pick([1, 1, 1, 2])
        self.half = self.pick(["1/2", "0.5", "0,5" if self.delimiter == ";" else "0.5"])
        low, high = self.pick([(-9, 40), (0, 5), (0, 99)])
        A, B = (
            [[Fraction(random.randint(low, high), self.denominator) for _ in columns] for _ in rows]
            for _ in "AB"
        )
        self.table = Table(A, B, rows, columns, features=self.features)

    def names(self):
        if self.random.random() < 0.2:
            return self.pick(NUMBERS)
        return self.pick([names for names in WORDS if self.delimiter != " " or " " not in "".join(names)])

    def has(self, feature, chance):
        """Decide at random whether the table has a feature, and record it."""
        chosen = self.random.random() < chance
        self.features += [feature] * chosen
        return chosen

    def write(self):
        common = [self.pairs, self.blocks, self.lone_matrix, self.profiles]
        layout = self.pick([*common, *common, self.blocks, self.sizes_first, self.interleaved])
        self.features.insert(0, layout.__name__)
        text = layout()
        if layout != self.sizes_first and self.has("title", 0.35):
            title = self.pick(TITLES)
            # Words right above the numbers are a header if there is one for each column.
            words = len(title.split(self.delimiter))
            header_of_words = self.table.options.get("header") and self.table.columns not in NUMBERS
            like_a_header = words > 1 and not header_of_words
            if layout == self.interleaved:
                self.table.options["header"] = False
            text = title + ("\n\n" if like_a_header else self.pick(["\n", "\n\n"])) + text
        self.table.text = text + "\n"
        return self.table

    def pairs(self):
        self.half = self.half.replace(",", ".")
        form = self.pick(["({}, {})", "({},{})", "{},{}", "{}, {}"])
        cells = [
            [form.format(self.number(a), self.number(b)) for a, b in zip(*both, strict=True)]
            for both in zip(self.table.A, self.table.B, strict=True)
        ]
        self.choose_names(among_numbers=False)
        return self.lines(self.named(cells), self.header)

    def blocks(self):
        self.choose_names()
        self.choose_extras()
        a, b = (self.named(self.cells(matrix)) for matrix in (self.table.A, self.table.B))
        if self.delimiter in ",;\t" and self.has("side by side", 0.12):
            return self.lines([[*left, "", *right] for left, right in zip(a, b, strict=True)], self.header)
        blocks = [self.lines(block, self.header) for block in (a, b)]
        if not self.has("headings", 0.65):
            return "\n\n".join(blocks)
        blocks = [f"{heading}\n{block}" for heading, block in zip(self.pick(HEADINGS), blocks, strict=True)]
        return self.pick(["\n\n", "\n\n", "\n"]).join(blocks[:: -1 if self.has("B first", 0.5) else 1])

    def lone_matrix(self):
        self.choose_names()
        self.choose_extras()
        cells = self.cells(self.table.A)
        self.make_lone()
        return self.lines(self.named(cells), self.header)

    def interleaved(self):
        """Write each cell's two payoffs as two cells, with no names."""
        self.table.rows = self.table.columns = []
        self.table.options["pairs"] = True
        rows = zip(self.table.A, self.table.B, strict=True)
        return self.lines(
            [[self.number(x) for pair in zip(*both, strict=True) for x in pair] for both in rows]
        )

    def sizes_first(self):
        table, self.delimiter, self.half, self.features[1] = self.table, " ", "1/2", "spaces"
        m, n = len(table.rows), len(table.columns)
        table.rows = table.columns = []
        if self.has("interleaved", 0.35):
            return self.pick([f"{m} {n}\n", f"{m}\n{n}\n"]) + self.interleaved()
        a, b = (self.lines([map(self.number, row) for row in matrix]) for matrix in (table.A, table.B))
        if self.has("named sizes", 0.25):
            return f"m= {m}\nn= {n}\n\n{a}\n\n{b}"
        return self.pick(["\n", "\n\n"]).join([f"{m} {n}", a, b])

    def profiles(self):
        """Write a line for each pair of strategies."""
        table = self.table
        numbered = table.rows in NUMBERS or table.columns in NUMBERS
        self.features += ["numbers as names"] * numbered
        lone = self.has("one payoff", 0.2)
        tuples = self.delimiter == "," and not numbered and self.has("tuples", 0.4)
        header = not tuples and self.has("header", 1 if numbered else 0.6)
        further = header and not lone and self.has("further column", 0.25)
        lines = []
        for (i, row), (j, column) in product(enumerate(table.rows), enumerate(table.columns)):
            a, b = table.A[i][j], table.B[i][j]
            if "é" in row and j and self.has("two normal forms", 0.5):
                row = unicodedata.normalize("NFD", row)
            lines.append([row, column, *map(self.number, [a] if lone else [a, b, a + b][: 2 + further])])
        if self.has("by columns", 0.3):
            lines = [line for j in range(len(table.columns)) for line in lines[j :: len(table.columns)]]
        if lone:
            self.make_lone(may_be_symmetric=table.rows == table.columns or not numbered)
        if tuples:
            return "\n".join(f"('{row}', '{column}', {', '.join(rest)})" for row, column, *rest in lines)
        if header:
            names = [*self.pick(PROFILE_HEADERS), self.pick(["total", "welfare", "gain_both"])]
            lines.insert(0, names[: len(lines[0])])
        return self.lines(lines, header)

    def make_lone(self, may_be_symmetric=True):
        table = self.table
        square = len(table.A) == len(table.A[0])
        table.lone = "symmetric" if square and may_be_symmetric and self.has("symmetric", 0.3) else "zero-sum"
        if table.lone == "symmetric":
            table.B = [list(column) for column in zip(*table.A, strict=True)]
            table.columns = table.columns or table.rows
        else:
            table.B = [[-payoff for payoff in row] for row in table.A]

    def choose_names(self, among_numbers=True):
        """Decide which names are written, and keep in the table those that a reader should find."""
        table = self.table
        self.rows, self.columns = table.rows, table.columns
        self.header, self.row_names = self.has("header", 0.75), self.has("row names", 0.75)
        both = self.header and self.row_names
        self.corner = self.pick(CORNERS) if both and self.has("corner", 0.35) else ""
        table.options.update(header=self.header, row_names=self.row_names)
        numbered_rows = self.row_names and self.rows in NUMBERS
        numbered_columns = self.header and self.columns in NUMBERS
        self.features += ["numbers as names"] * (numbered_rows or numbered_columns)
        if among_numbers and (numbered_rows or numbered_columns):
            # Beside other words, a corner like `price` could be the name of a first row or column.
            like_a_name = self.corner not in ["", *PLAIN_CORNERS] and numbered_rows != numbered_columns
            table.needs_options = not both or like_a_name
        square = len(self.rows) == len(self.columns)
        table.columns = self.columns if self.header else []
        table.rows = self.rows if self.row_names else table.columns if square else []
        self.summary = self.diagonal = self.margin = None

    def choose_extras(self):
        """Decide on a blank diagonal, a column that sums up each row, or another margin."""
        table = self.table
        if not (self.header and self.row_names):
            return
        if self.delimiter != " " and self.rows == self.columns and self.has("blank diagonal", 0.25):
            self.diagonal = table.options["diagonal"] = self.pick(["0", "50"])
            for matrix, i in product((table.A, table.B), range(len(self.rows))):
                matrix[i][i] = Fraction(self.diagonal)
        elif self.has("summary", 0.2):
            self.summary = self.pick([name for name in SUMMARIES if self.delimiter != " " or " " not in name])
            table.options["drop"] = (self.summary,)
        elif "numbers as names" not in self.features and sum(table.A[0]) % 4 == 0:
            self.margin = MARGINS[int(sum(table.B[0])) % len(MARGINS)]
            self.features.append(self.margin)
            if self.margin == "names last":
                del table.options["row_names"]
            if self.margin == "total row":
                table.options["drop"] = ("Total",)

    def cells(self, matrix):
        cells = [[self.number(payoff) for payoff in row] for row in matrix]
        for i, row in enumerate(matrix):
            if self.diagonal:
                cells[i][i] = ""
            if self.summary:
                cells[i].append(self.decimal(round(SUMMARIES[self.summary](row), 2)))
        if self.margin == "total row":
            cells.append([self.number(sum(column)) for column in zip(*matrix, strict=True)])
        return cells

    def named(self, cells):
        if self.margin == "names last":
            return [
                [*self.columns, "Move"],
                *([*row, name] for name, row in zip(self.rows, cells, strict=True)),
            ]
        if self.margin == "column of notes":
            rows = ([name, *row, "checked"] for name, row in zip(self.rows, cells, strict=True))
            return [[self.corner, *self.columns, "Notes"], *rows]
        if self.margin == "total row":
            return [
                [self.corner, *self.columns],
                *([name, *row] for name, row in zip([*self.rows, "Total"], cells, strict=True)),
            ]
        if self.row_names:
            cells = [[name, *row] for name, row in zip(self.rows, cells, strict=True)]
        header = [self.corner] * self.row_names + self.columns + [self.summary] * bool(self.summary)
        return [header, *cells] if self.header else cells

    def number(self, payoff):
        return str(payoff) if self.half == "1/2" else self.decimal(payoff)

    def decimal(self, payoff):
        return f"{float(payoff):g}".replace(".", "," if self.half == "0,5" else ".")

    def lines(self, rows, header=False):
        rows, delimiter = [list(row) for row in rows], self.delimiter
        if delimiter == " ":
            width = max(len(cell) for row in rows for cell in row) + 2
            return "\n".join("".join(cell.ljust(width) for cell in row).rstrip() for row in rows)
        if delimiter == "|":
            rows[1:1] = [["---"] * len(rows[0])] * header
            return "\n".join(f"| {' | '.join(row)} |" for row in rows)
        return "\n".join(delimiter.join(f'"{c}"' if delimiter in c else c for c in row) for row in rows)
