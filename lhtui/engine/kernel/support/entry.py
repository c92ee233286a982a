"""The compiled support enumeration: it tests pairs of supports until one may be an equilibrium."""

from lhtui.engine.kernel.compiling import entry, inlined
from lhtui.engine.kernel.polytope.state import polytope_at, select_game
from lhtui.engine.kernel.records import AT_LIMIT, CANDIDATE, ENDED, PAUSED, RUNNING, TOO_EXTREME, SharedState
from lhtui.engine.kernel.support import pairs
from lhtui.engine.kernel.support.feasibility import FULLY_MIXED, REFUTED, judge_player
from lhtui.engine.kernel.support.pairs import SupportPlayer, player_at, state_at
from lhtui.engine.kernel.vectors import offset_by

FIND_CANDIDATE, SEARCH_GAMES = range(2)
"""The operations. The first returns at each candidate of one game, and the second notes each game's first."""


@entry
def run(operation: int, address: int) -> int:
    state = state_at(address)
    state.work = 0
    while state.work < pairs.WORK_PER_CALL:
        status = _advance(state)
        if status == RUNNING:
            continue
        if operation == FIND_CANDIDATE:
            return status
        state.results[0], state.results[1] = state.steps, 0 if status == AT_LIMIT else state.support_size
        state.results, state.game, state.games = offset_by(state.results, 2), state.game + 1, state.games - 1
        state.phase = pairs.NEW_GAME
        if not state.games:
            return ENDED
    return PAUSED


@inlined
def _advance(state: SharedState) -> int:
    """Make one short move of the search, and return the status."""
    if state.phase == pairs.NEW_GAME:
        if not (_select_game(state, player_at(state.rows)) and _select_game(state, player_at(state.columns))):
            return TOO_EXTREME
        state.steps, state.support_size = 0, pairs.UNKNOWN_SIZE
        pairs.begin_size(state, 1)
    if state.steps == state.limit:
        return AT_LIMIT
    if state.size > state.max_size:
        return ENDED
    if state.phase == pairs.NEW_ROWS:
        pairs.take_rows(state)
    if state.phase == pairs.FILTERING:
        pairs.filter_columns(state)
    if state.phase == pairs.PAIRING and pairs.take_columns(state) and _test_pair(state):
        state.phase = pairs.AWAITING_CHECK
        return CANDIDATE
    if state.phase in (pairs.PAIRING, pairs.AWAITING_CHECK):
        pairs.next_columns(state)
    return RUNNING


@inlined
def _select_game(state: SharedState, player: SupportPlayer) -> bool:
    poly = polytope_at(player.polytope)
    for slot in range(state.max_size):
        poly.support[slot] = -1  # No slot holds a column of this game.
    return select_game(poly, state.game)


@inlined
def _test_pair(state: SharedState) -> bool:
    """Return False if the pair is refuted. A row and a column, both undominated, are a pure equilibrium."""
    rows, columns = player_at(state.rows), player_at(state.columns)
    state.steps += 1
    weakest = FULLY_MIXED if state.size == 1 else judge_player(state, columns, rows)
    if state.size > 1 and weakest != REFUTED:
        weakest = min(weakest, judge_player(state, rows, columns))
    state.support_size = 2 * state.size if weakest == FULLY_MIXED else pairs.UNKNOWN_SIZE
    return weakest != REFUTED
