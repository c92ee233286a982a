"""The command that checks whether the user's own answer is an equilibrium."""

from lhtui.engine.equilibria.checking import check_given
from lhtui.engine.equilibria.profiles import read_profile
from lhtui.engine.games.game import Game
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.requests import Page, Question
from lhtui.views.equilibria.checking import CheckReport

SHORT_NAME, SHORT_LIST = 12, 5


def _examples(game: Game) -> str:
    """Show how to write a profile in this game: by names or labels and, if that is short, as two lists."""
    named: list[str] = []
    lists = []
    for labels, names in (
        (game.labels[: game.shape[0]], game.rows),
        (game.labels[game.shape[0] :], game.columns),
    ):
        words = [
            name if 0 < len(name := game.name(label)) <= SHORT_NAME and names.count(name) == 1 else str(label)
            for label in labels[:2]
        ]
        is_mixed = not named and len(labels) > 1
        named.append(",".join(f"{word}=1/2" for word in words) if is_mixed else words[0])
        lists.append(["1/2", "1/2"] if is_mixed else ["1"])
    if max(game.shape) > SHORT_LIST:
        return ":".join(named)
    padded = (
        ",".join(each + ["0"] * (size - len(each))) for each, size in zip(lists, game.shape, strict=True)
    )
    return f"{':'.join(named)} or {':'.join(padded)}"


def ask_for_profile(explorer: Explorer) -> None:
    """Ask for both players' strategies, and show the report on them as a page."""
    game = explorer.game

    def show(report: CheckReport) -> None:
        explorer.ask(Page("Check an answer", report.lines))

    def accept(text: str) -> None:
        given = read_profile(game, text)

        def report() -> CheckReport:
            return CheckReport(game, check_given(game, given))

        explorer.compute("check", "checking the answer", report, show)

    explorer.change(playing=False)
    question = f"Give the row player's strategy, a colon, and the column player's, like {_examples(game)}"
    explorer.ask(Question(question, accept, title="Check an answer"))
