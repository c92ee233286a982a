"""Walking a journey for export."""

from collections.abc import Iterator

from lhtui.common.stopping import ProgressCallback, ignore_progress
from lhtui.engine.games.game import Game
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.formats import FORMATS
from lhtui.views.export.latex.typesetting import masked
from lhtui.views.steps.registry import presenter_of
from lhtui.views.steps.view import StepView
from lhtui.views.tableaux.forms import TableauForm


class TraceExport:
    def __init__(
        self,
        game: Game,
        run_spec: RunSpec,
        limit: int = UNLIMITED,
        on_progress: ProgressCallback = ignore_progress,
        *,
        tableau: TableauForm = TableauForm.DICTIONARY,
    ) -> None:
        run_spec.solver.check(game)
        self._game, self._limit, self._on_progress = game, limit, on_progress
        self._tableau = tableau
        self._presenter = presenter_of(run_spec.solver.method)(game)
        self._replay = self._presenter.replay(run_spec)
        self.finished = False
        """Whether the journey ended within the limit. Known once the text is used up."""

    def text(self, form: str) -> Iterator[str]:
        chosen = FORMATS[form]
        write = chosen.load_writer()
        game = _with_masked_names(self._game) if chosen.masks_names else self._game
        return write(game, self._replay.run_spec, self._views(game, exact=chosen.exact))

    def _views(self, game: Game, *, exact: bool) -> Iterator[StepView]:
        replay, walker = self._replay, Walker(self._game)
        for step in range(self._limit + 1):
            self._on_progress(step)
            while not replay.knows(step + 1):
                replay.grow(walker, step + 1)
                self._on_progress(step)
            yield self._presenter.view(game, replay, step, exact=exact).in_form(self._tableau)
            if replay.ended and step == replay.known:
                self.finished = True
                return


def _with_masked_names(game: Game) -> Game:
    rows, columns = (list(map(masked, names)) for names in (game.rows, game.columns))
    return Game(game.A, game.B, title=game.title, rows=rows, columns=columns, comment=game.comment)
