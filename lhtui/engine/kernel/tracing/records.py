"""The records through which Python gives the kernel its work, and reads what came of it."""

from lhtui.engine.kernel.records import Layout, Record

Job = Player = Record

WALK, TRACE_GAMES = range(2)
"""The operations."""
GOING, ENDED, AT_LIMIT, IN_DOUBT, OUT_OF_SLOTS, PAUSED, TOO_EXTREME = range(7)
"""Why an operation returned."""
NOT_BEGUN = 0
"""In place of an anchor."""
OPENING = 4
"""The pivots in which t, u, a first x and v enter."""

_PLAYER = [
    "side",
    "prior",  # double[strategies]: z̄
    "prior_column",  # double[height]: M z̄, and 1 in the row of the sum
    "prior_game",  # the game whose `prior_column` that is
    "slopes",  # laid out like `values`: how fast each falls as t goes in the job's `heading`
    "constants",  # double[height]: room for a right-hand side
]
_PLAYER_REALS = [
    "slope_drift",  # like `drift`, for the slopes
    "steepest",  # a bound on the size of any slope
]
PLAYER = Layout(_PLAYER, _PLAYER_REALS)
player_at = PLAYER.at

_JOB = [
    "p",  # the address of each player
    "q",
    "game",
    "limit",  # in steps
    "budget",  # the work at which to pause
    "why",
    "steps",
    "left",  # int[limit]: the variables that left, as `lemke.Numbering` has them; or 0
    "anchored",  # the address of the player with the anchor
    "anchor",  # its label
    "size",  # of both bases in `wanted`
    "games",  # how many to trace, from `game` on; afterwards, how many are done
    "results",  # int[games][2]: steps and support size
]
JOB = Layout(_JOB, ["t", "heading"])
"""`heading` is 1 while t rises, and −1 while it falls."""
job_at = JOB.at
