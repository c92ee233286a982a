"""The compiled Lemke-Howson algorithm: following one path, applying restart rules, and finding neighbours."""

from importlib import import_module

from lhtui.engine.kernel.cache import RESTART_RULES
from lhtui.engine.kernel.compiling import compiled_as, entry, inlined, not_inlined
from lhtui.engine.kernel.lemke_howson.end_point import certify, check_end_point
from lhtui.engine.kernel.lemke_howson.unguarded import (
    polish,
    sampled_correlation,
    scan_for_pure_equilibrium,
    solve_linear_program,
)
from lhtui.engine.kernel.polytope.basis import (
    clear_mask,
    flip_label,
    go_to_basis,
    go_to_origin,
    has_label,
    rebuild,
    refresh,
    restore_basis,
    save_basis,
    write_basis,
)
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.polytope.state import (
    PolytopeState,
    pivot_work,
    polytope_at,
    select_game,
    vector_starts,
)
from lhtui.engine.kernel.records import (
    AT_LIMIT,
    CLOSE_CALL,
    COMMON_FIELDS,
    ENDED,
    OUT_OF_SLOTS,
    PAUSED,
    SERIES_FIELDS,
    TOO_EXTREME,
    RecordLayout,
    SharedState,
)
from lhtui.engine.kernel.vectors import Pointer, atomic_load, int_array, offset_by, store
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.restarts import ABANDONED, ATTEMPTS, CUT, FLOAT_DEEPENING, UNLIMITED, RestartRule
from lhtui.engine.pivoting.turns import UNDECIDED

WALK, SEARCH, CERTIFY, NEIGHBOURS, SCAN, SIMPLEX, PATHS = range(7)
"""The operations. The last three are turns of `auto`."""
KEEP_BASIS = -1
"""The size that asks for no rebuild, since the polytope is at the right basis."""
UNFOLLOWED = 0
"""The bit that marks a path whose end was not reached. It is no label's."""
RULE_FIELDS, RESULT_FIELDS = 4, 4
OPPOSED = -0.55
"""The correlation of payoffs below which interests count as opposed."""
PIVOTS_PER_CHECK = 16
"""Pivots between two looks at the budget and the stop flag."""

STATE = RecordLayout(f"""{COMMON_FIELDS}{SERIES_FIELDS}
    int limit             # in steps
    int budget            # the work of both polytopes at which to pause
    int status

    # Following one path
    int p_size, q_size    # of the bases to rebuild first, or KEEP_BASIS
    int side              # P or Q, for the first pivot
    int entering, dropped, steps
    address picked        # int[limit]: the labels picked up

    # Applying restart rules to `games` games, from `game` on
    int* rules            # [rule_count][RULE_FIELDS]: pattern, first, cap, doubles
    int rule_count
    int* results          # [games][rule_count][RESULT_FIELDS]: steps, label, fallback, support size
    double* work_by_rule  # [rule_count]: the work that each rule would have done alone
    double rule_work      # the same, for the present rule and game
    int* lengths          # [labels + 1]: a path's length, or minus the steps that it is known to exceed
    int* supports         # [labels + 1]: the support size at its end
    double* step_costs    # [labels + 1]: its work for each step
    int at_end_of         # the label at whose path's end the polytopes stand, or 0
    int wants_answer      # whether to leave the polytopes at the last rule's end point, and to certify it

    # A turn of `auto`
    int label, cap        # the first of each, for attempts by the rule of `doubling`
    int stride            # from one attempt's label to the next
    double perturbation
    int pivots            # made so far in this turn and game
    double* costs, devex_weights  # [labels + 1]: for the simplex method

    # Finding neighbours
    int words             # the length of a mask
    uint* starts          # [start_count][words]
    int start_count
    uint* ends            # [start_count][labels][words]

    # Certifying an end point
    double* answer        # [labels + 4]: x, y, both payoffs and both regrets
    int certified
""")
state_at = STATE.at


@entry
def run(operation: int, address: int) -> int:
    state = state_at(address)
    p, q = polytope_at(state.p), polytope_at(state.q)
    p.work = q.work = state.steps = state.certified = 0
    p.perturbation = q.perturbation = 0.0
    if operation >= SCAN:
        return _take_turns(state, operation)
    if operation == SEARCH:
        _search_games(state)
    elif _go_to_position(state):
        if operation == WALK:
            poly, other = (p, q) if state.side == P else (q, p)
            state.steps, state.status = _walk(
                state, poly, other, state.entering, state.dropped, state.limit, state.picked
            )
        elif operation == NEIGHBOURS:
            _find_neighbours(state)
        elif check_end_point(p, q):
            certify(state)
    return int(state.status)


@inlined
def _go_to_position(state: SharedState) -> bool:
    for address, size in ((state.p, state.p_size), (state.q, state.q_size)):
        poly = polytope_at(address)
        if not select_game(poly, state.game):
            state.status = TOO_EXTREME
            return False
        if size != KEEP_BASIS and not rebuild(poly, size):
            state.status = CLOSE_CALL
            return False
    state.status = ENDED
    return True


@not_inlined
def _walk(
    state: SharedState,
    poly: PolytopeState,
    other: PolytopeState,
    label: int,
    dropped: int,
    limit: int,
    picked: int,
) -> tuple[int, int]:
    """Pivot in the two polytopes in turn, from `label` entering `poly`. Return the steps and a status.

    The labels picked up are written at the address `picked`, unless it is 0.
    """
    steps, status = 0, AT_LIMIT
    while status == AT_LIMIT and steps < limit:
        if atomic_load(poly.stop) or (steps and poly.work + other.work > state.budget):
            return steps, PAUSED
        began, pause = steps, min(limit, steps + PIVOTS_PER_CHECK)
        while steps < pause:
            if poly.size == poly.slots:
                status = OUT_OF_SLOTS
                break
            leaving = pivot(poly, label)
            if leaving == UNPROVEN:
                if poly.fresh or not refresh(poly):
                    status = CLOSE_CALL
                break
            if picked:
                int_array(picked)[steps] = leaving
            steps += 1
            if leaving == dropped:
                status = ENDED
                break
            poly, other, label = other, poly, leaving
        poly.work += (steps - began) * pivot_work(poly)
        state.pivots += steps - began
    return steps, status


# Restart rules. Every rule is a function of the labels' path lengths. So within a game each label is followed
# once, as deep as is needed, and all the rules share what is known of it.


def _follow(state: SharedState, label: int, limit: int) -> int:
    """Stand in for the rules' `follow`: return a path's length, or CUT if it exceeds `limit`."""
    lengths = state.lengths
    if -limit < lengths[label] <= 0 and not _walk_from_origin(state, label, limit):
        return ABANDONED
    state.rule_work += state.step_costs[label] * min(limit, abs(lengths[label]))
    return int(lengths[label]) if 0 < lengths[label] <= limit else CUT


restart_rules = import_module(RESTART_RULES)
compiled_as(restart_rules.follow, _follow)
for _function in (restart_rules.search, restart_rules.make_attempts, restart_rules.find_shortest):
    not_inlined(_function)
for _function in (restart_rules.attempt, restart_rules.turn, restart_rules.step_of_turn):
    inlined(_function)


@not_inlined
def _walk_from_origin(state: SharedState, label: int, limit: int) -> bool:
    """Follow a label and note its length. Return False if the kernel cannot do that alone."""
    p, q = polytope_at(state.p), polytope_at(state.q)
    if p.work + q.work > state.budget:
        state.status = PAUSED
        return False
    go_to_origin(p)
    go_to_origin(q)
    poly, other = (p, q) if label <= p.strategies else (q, p)
    work_before = p.work + q.work
    steps, state.status = _walk(state, poly, other, label, label, limit, 0)
    if state.status == ENDED:
        support = check_end_point(p, q)
        if not support:
            state.status = CLOSE_CALL
            return False
        state.lengths[label], state.supports[label], state.at_end_of = (steps, support, label)
    elif state.status == AT_LIMIT:
        state.lengths[label], state.at_end_of = -steps, 0
    else:
        return False
    state.step_costs[label] = (p.work + q.work - work_before) / steps
    return True


@inlined
def _search_games(state: SharedState) -> None:
    """Fill `results`, stopping at the first game that the kernel cannot finish alone."""
    p, q, state.games_done = polytope_at(state.p), polytope_at(state.q), 0
    while state.games_done < state.games:
        if not (select_game(p, state.game) and select_game(q, state.game)):
            state.status = TOO_EXTREME
            return
        if not _search_game(state, p.strategies + q.strategies):
            return
        state.games_done += 1
        state.game += state.games_done < state.games
    state.status = ENDED


@inlined
def _search_game(state: SharedState, labels: int) -> bool:
    for i in vector_starts(labels + 1):
        store(state.lengths, i, 0.0)
    steps = label = 0
    for number in range(state.rule_count):
        fields = offset_by(state.rules, RULE_FIELDS * number)
        rule, state.rule_work = RestartRule(fields[0], labels, fields[1], fields[2], fields[3] != 0), 0.0
        steps, label, fallback = restart_rules.search(state, rule, state.limit, FLOAT_DEEPENING)
        if label == ABANDONED:
            return False
        result = offset_by(state.results, RESULT_FIELDS * (state.games_done * state.rule_count + number))
        result[0], result[1], result[2] = steps, label, fallback
        result[3] = 0 if label == CUT else state.supports[label]
        state.work_by_rule[number] += state.rule_work
    if state.wants_answer and label != CUT:
        if state.at_end_of != label and not _walk_from_origin(state, label, steps):
            return False
        certify(state)
    return True


@inlined
def _take_turns(state: SharedState, operation: int) -> int:
    """Give each game of `indices` one turn of `auto`, and fill `outcomes`."""
    p, q, state.games_done = polytope_at(state.p), polytope_at(state.q), 0
    while state.games_done < state.games:
        state.game = state.indices[state.games_done]
        if not (select_game(p, state.game) and select_game(q, state.game)):
            return TOO_EXTREME
        p.work = q.work = state.pivots = 0
        p.perturbation = q.perturbation = state.perturbation
        if operation == SCAN:
            state.status = scan_for_pure_equilibrium(p, q)
        else:
            state.status = solve_linear_program(state) if operation == SIMPLEX else _attempt_paths(state)
        if state.status == OUT_OF_SLOTS:
            return OUT_OF_SLOTS
        support = UNDECIDED if state.status == CLOSE_CALL else 0
        if state.status == ENDED:
            is_proved = operation == PATHS and not state.perturbation
            support = (check_end_point(p, q) if is_proved else polish(state)) or UNDECIDED
        outcome, state.games_done = offset_by(state.outcomes, 2 * state.games_done), state.games_done + 1
        outcome[0], outcome[1] = state.pivots, support
    return ENDED


@inlined
def _attempt_paths(state: SharedState) -> int:
    """Make the attempts of `doubling` until a path ends or the turn is over. Return the status."""
    p, q = polytope_at(state.p), polytope_at(state.q)
    rule = RestartRule(ATTEMPTS, p.strategies + q.strategies, state.label, state.cap, True)
    number, status = 0, AT_LIMIT
    go_to_origin(p)
    go_to_origin(q)
    if state.perturbation and state.cap < UNLIMITED and sampled_correlation(p, q) < OPPOSED:
        p.work = state.budget - state.budget // 8  # Short paths are rare here, so they get less of the work.
    while status == AT_LIMIT and state.pivots < state.limit and p.work + q.work <= state.budget:
        label, cap, _ = restart_rules.attempt(rule, number)
        label = (label - 1) * state.stride % rule.labels + 1
        go_to_origin(p)
        go_to_origin(q)
        poly, other = (p, q) if label <= p.strategies else (q, p)
        _, status = _walk(state, poly, other, label, label, min(cap, state.limit - state.pivots), 0)
        number += 1
    return status


@not_inlined
def _find_neighbours(state: SharedState) -> None:
    """Follow every label from each of the `starts`, which are equilibria, and fill `ends`.

    It does at least one start, and says in `start_count` how many.
    """
    p, q, size, wanted = polytope_at(state.p), polytope_at(state.q), state.words, state.start_count
    labels, state.start_count = p.strategies + q.strategies, 0
    while state.start_count < wanted and 2 * (p.work + q.work) < state.budget:
        start = offset_by(state.starts, size * state.start_count)
        is_at_basis = go_to_basis(p, start) and go_to_basis(q, start)
        save_basis(p)
        save_basis(q)
        for label in range(1, labels + 1):
            end = offset_by(state.ends, size * (state.start_count * labels + label - 1))
            clear_mask(end, state.words)
            flip_label(end, UNFOLLOWED)
            if is_at_basis and p.work + q.work < state.budget:
                if _drop_label(state, start, label) == ENDED:
                    write_basis(p, end, state.words)
                is_at_basis = _return_to(p, start) and _return_to(q, start)
        state.start_count += 1


@inlined
def _return_to(poly: PolytopeState, start: Pointer) -> bool:
    if not poly.matrix:  # The path may have overwritten the columns.
        return go_to_basis(poly, start)
    restore_basis(poly)
    return True


@inlined
def _drop_label(state: SharedState, basis: Pointer, label: int) -> int:
    """Follow a label from a basis, and return the status.

    The label's variable is nonbasic in P if it is a row outside the basis, or a column inside it.
    """
    p, q = polytope_at(state.p), polytope_at(state.q)
    poly, other = (p, q) if (label <= p.strategies) != has_label(basis, label) else (q, p)
    return _walk(state, poly, other, label, label, state.limit, 0)[1]
