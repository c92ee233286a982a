"""The record through which Python gives the kernel its work, and reads what came of it."""

from lhtui.engine.kernel.records import Layout, Record

Job = Record

WALK, SEARCH, CERTIFY, NEIGHBOURS = range(4)
"""The operations."""

# Why an operation returned.
ENDED, AT_LIMIT, IN_DOUBT, OUT_OF_SLOTS, PAUSED, TOO_EXTREME = range(6)
"""PAUSED: the budget is used up, or the stop flag is set. TOO_EXTREME: the payoffs do not suit floats."""

AS_IT_IS = -1
UNFOLLOWED = 0
"""The bit, which is no label's, that marks a path whose end was not reached."""
RULE_FIELDS, RESULT_FIELDS = 4, 4

_COMMON = [
    "p",  # the address of each side
    "q",
    "game",  # its index
    "limit",  # in steps
    "budget",  # the work of both sides at which to pause
    "why",
]
_WALK = [
    "p_size",  # of the basis to rebuild first, or AS_IT_IS
    "q_size",
    "side",  # of the first pivot
    "entering",
    "dropped",
    "picked",  # int[limit]: the labels picked up
    "steps",
]
_SEARCH = [
    "rules",  # int[rule_count][RULE_FIELDS]: pattern, first, cap, doubles
    "rule_count",
    "games",  # how many to solve, from `game` on; afterwards, how many are done
    "results",  # int[games][rule_count][RESULT_FIELDS]: steps, label, fallback, support size
    "charges",  # double[rule_count]: the work that each rule would have done alone
    "reach",  # int[labels + 1]: a path's length, or minus the steps that it is known to exceed
    "supports",  # int[labels + 1]: the support size at its end
    "step_costs",  # double[labels + 1]: its work for each step
    "at_end_of",  # the label whose end the sides stand at, or 0
    "wants_answer",  # whether to leave the sides at the last rule's end point, and to certify it
]
_NEIGHBOURS = [
    "words",  # of a mask
    "starts",  # mask[start_count]
    "start_count",
    "ends",  # mask[start_count][labels]
]
_END_POINT = [
    "answer",  # double[labels + 4]: x, y, both payoffs and both regrets
    "certified",
]

JOB = Layout([*_COMMON, *_WALK, *_SEARCH, *_NEIGHBOURS, *_END_POINT], ["charge"])
job_at = JOB.at
