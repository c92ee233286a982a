"""Games of small whole payoffs: fit for working by hand, and full of ties."""

from lhtui.common.options import Whole
from lhtui.engine.families.drawn import DrawnMatrix, WholeNumbers
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.games.matrix import Matrix

MAX = Whole("max", "the greatest payoff", default=9, low=0, high=10**9, column="max_payoff")


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    payoffs = WholeNumbers(spec[MAX])
    return DrawnMatrix(spec, 0, payoffs), DrawnMatrix(spec, 1, payoffs)


INTEGER = Family(
    name="integer",
    summary="Independent whole payoffs from 0 to max",
    options=[MAX],
    generate=generate,
    drawn=True,
)
