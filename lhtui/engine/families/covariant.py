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


def correlated_normals(rho: float) -> tuple[Normal, Normal]:
    """Of two independent standard normals, the row player gets z1 and the other rho·z1 + √(1 − rho²)·z2."""
    return Normal(1.0, 0.0), Normal(rho, sqrt(1 - rho * rho))


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    a, b = correlated_normals(spec[RHO])
    return DrawnMatrix(spec, 0, a), DrawnMatrix(spec, 1, b)


COVARIANT = Family(
    name="covariant",
    summary="Two correlated standard normals in each cell",
    options=[RHO],
    generate=generate,
    drawn=True,
)
