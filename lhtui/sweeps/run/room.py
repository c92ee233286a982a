"""Refusing a sweep that cannot be expected to fit in memory.

This is a forecast. A path that outgrows it is stopped with a message when the kernel makes room for it.
"""

from math import exp, log

from lhtui.common import memory
from lhtui.engine.kernel.footprint import BYTES_A_LABEL, LESS_MEMORY, memory_needed
from lhtui.engine.pivoting.restarts import ATTEMPTS, Rule
from lhtui.sweeps.plan import Plan

DECAY = 0.85
"""Each further pivot divides the share of large uniform games with no path so short by about e to this."""
SHARE_BEYOND_TWO = exp(-1)
"""Of games without a pure equilibrium, and so without a path of two pivots."""


def check_memory(plan: Plan, workers: int) -> None:
    needs = {shape: _needed(plan, shape) for shape in {source.shape for source in plan.sources} if shape}
    for spec in (source.spec for source in plan.sources if source.spec):
        needs[spec.shape] = max(needs[spec.shape], _needed(plan, spec.shape) + spec.memory_needed)
    if needs:
        largest = max(needs, key=needs.__getitem__)
        needed = needs[largest] * min(workers, plan.games * len(plan.sources))
        memory.require(needed, "size {:,}×{:,} is too large".format(*largest), LESS_MEMORY)


def _needed(plan: Plan, shape: tuple[int, int]) -> int:
    """For one worker. A path's support may grow to half the game, or to half its length."""
    labels = sum(shape)
    rules = [rule for solver in plan.solvers if (rule := solver.rule(labels))]
    deepest = min(plan.limit, max((_deepest(rule, plan) for rule in rules), default=0))
    in_a_race = labels if any(rule.pattern != ATTEMPTS for rule in rules) else 0
    return memory_needed(shape, min(*shape, deepest) // 2) + in_a_race * BYTES_A_LABEL


def _deepest(rule: Rule, plan: Plan) -> int:
    """A fallback is a plain path.

    It counts if so many games are likely to have one, and it can be reached.
    """
    longest_shortest_path = 2 + round(log(max(1, SHARE_BEYOND_TWO * plan.games)) / DECAY)
    if rule.pattern != ATTEMPTS:
        return longest_shortest_path
    if rule.cap >= longest_shortest_path:
        return rule.cap
    if rule.has_fallback:
        return max(rule.cap, plan.limit - rule.cap * (rule.labels - 1))
    return 2 * longest_shortest_path
