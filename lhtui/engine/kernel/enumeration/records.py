"""The records of the enumeration."""

from lhtui.engine.kernel.records import Layout, Record

Tree = Record
Job = Record

VERTICES, FACE, ONLY_DEGENERACY, PREPARE = range(4)
"""The operations. The first three explore the bases on a tree's stack."""

# What is said of a basis that is handed to Python.
CANDIDATE, DOUBTFUL, DEGENERATE = range(3)
"""A DOUBTFUL basis has not been explored. DEGENERATE is said of the first such vertex in a call."""

BY_NONBASIC = ["labels", "costs", "cost_errors", "entry_errors", "leaving_rows", "leaving_labels"]
"""Arrays with an entry for each nonbasic variable that may enter."""

TREE = Layout(
    [
        "side",
        "objective",  # double[strategies]: to be minimised
        "allowed",  # int[strategies]: whether a strategy may enter
        "table",  # double[strategies][stride]: d for each nonbasic variable
        "stride",
        *BY_NONBASIC,
        "nonbasic_count",
        "words",  # of a mask
        "basis",  # mask: the one that is being explored
        "stack",  # mask[stack_room]: those that are still to be
        "stack_room",
        "pending",
    ],
    [
        "objective_size",  # no coefficient is larger
        "level",  # a basis whose objective surely exceeds it is left out, with its descendants
    ],
)
tree_at = TREE.at

JOB = Layout(
    [
        "walked",  # the tree of the polytope that is enumerated
        "other",
        "labelling",  # mask: a vertex's support and best responses, which fix a face of the other polytope
        "generic",  # double[strategies of the other]: numbers in [1, 2) with no relation among them
        "most",  # bases to explore in one call
        "explored",
        "found",  # mask[found_room]
        "kinds",  # int[found_room]
        "found_room",
        "found_count",
        "is_new_face",
        "failed",
    ]
)
job_at = JOB.at
