"""Games in which the players' interests are correlated, after Rinott and Scarsini (2000)."""

from math import sqrt

from lhtui.common.options import Real
from lhtui.engine.families.drawn import DrawnMatrix, Normal
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.games.matrix import Matrix

RHO = Real(
    "rho",
    "the payoffs' correlation",
    default=0.0,
    low=-1,
    high=1,
    example="-0.7",
    sweep_example="-1:1:0.1",
)


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    """Of two independent standard normals in each cell, A is z1 and B is rho·z1 + √(1 − rho²)·z2."""
    rho = spec[RHO]
    return DrawnMatrix(spec, 0, Normal(1.0, 0.0)), DrawnMatrix(spec, 1, Normal(rho, sqrt(1 - rho * rho)))


COVARIANT = Family(
    name="covariant",
    summary="Two correlated standard normals in each cell",
    options=[RHO],
    generate=generate,
)
