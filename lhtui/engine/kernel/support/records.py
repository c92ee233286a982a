"""The records that Python and this kernel share."""

from lhtui.engine.kernel.records import Layout, Record

Player = Job = Record

PLAYER = Layout(
    [
        "side",  # supplies the columns of M: the other player's payoffs against this one's strategies
        "order",  # double[strategies][slacks], ordered as each column's exact payoffs; 0 if M itself is
        "present",  # double[height]: 1 for a reply, and 0 for padding
        "chosen",  # int[room + 1]: the support
        "lines",  # int[strategies]: the addresses of the columns that are compared or summed
    ]
)
player_at = PLAYER.at

_SEARCH = [
    "rows",  # a player
    "columns",  # a player
    "room",  # the greatest size
    "size",  # of each support
    "stage",
    "leader",  # the column that is likely to beat the most others on the chosen rows
    "sifted",  # the columns that have been looked at
    "kept",  # int[n]: those among them that no column beats
    "kept_count",
    "places",  # int[room + 1]: where the chosen columns stand in `kept`
    "steps",
    "support",  # the support size of the last pair that was tested, if it is surely an equilibrium
    "limit",
    "work",  # in about nanoseconds
]
_PROGRAM = [
    "tableau",  # double[most_replies + 1][width]: the objective's line, then one for each reply
    "width",  # `size` entries and a value, padded to whole vectors
    "replies",  # int[most_replies]: the other's support, and then replies that were found to be better
    "reply_count",
    "most_replies",
    "basic",  # int[most_replies]: a variable is a place in the support, or `size` + a place in `replies`
    "nonbasic",  # int[room + 1]
    "weights",  # double[room]: z
    "multipliers",  # double[most_replies]
    "scratch",  # double[2·WIDTH]
]
_SERIES = [
    "game",
    "games",  # that are left
    "results",  # the address for the next game's steps and support size; 0 if there is only one game
]
JOB = Layout([*_SEARCH, *_PROGRAM, *_SERIES])
job_at = JOB.at

NEW_GAME, NEW_ROWS, SIFTING, PAIRING, JUDGING = range(5)
"""The stages. In the last Python has a candidate, and asks for more only if that fails."""
GOING, CANDIDATE, AT_LIMIT, EXHAUSTED, UNREADABLE = range(5)
"""How the search stands. A candidate is a pair that was tested and not refuted. Payoffs are unreadable if
they are too extreme for floats."""
IN_DOUBT = -1
"""In place of a support size."""
