"""The shortest path, which Codenotti, De Rossi and Pagan (2008) call ND-Lemke-Howson.

Its steps are that path's length. The search for it is not counted.
"""

from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.pivoting import restarts


def rule(_: Solver, labels: int) -> restarts.Rule:
    return restarts.Rule(restarts.SHORTEST, labels)


SHORTEST = Method(name="shortest", summary="the shortest of all labels' paths", rule=rule)
