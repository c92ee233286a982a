"""The random games of Codenotti, De Rossi and Pagan (2008)."""

from lhtui.engine.families.drawn import DrawnMatrix, Uniform
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.games.matrix import Matrix


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    return DrawnMatrix(spec, 0, Uniform()), DrawnMatrix(spec, 1, Uniform())


UNIFORM = Family(
    name="uniform", summary="Independent payoffs, uniform from 0 to 1", generate=generate, drawn=True
)
