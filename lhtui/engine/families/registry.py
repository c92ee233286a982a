"""All families. Specs, flags, forms and sweeps know only what is listed here."""

from lhtui.common.registry import Registry
from lhtui.engine.families.blotto import BLOTTO
from lhtui.engine.families.covariant import COVARIANT
from lhtui.engine.families.hard import HARD
from lhtui.engine.families.integer import INTEGER
from lhtui.engine.families.ranking import RANKING
from lhtui.engine.families.sgc import SGC
from lhtui.engine.families.tournament import TOURNAMENT
from lhtui.engine.families.uniform import UNIFORM
from lhtui.engine.families.unit_vector import UNIT_VECTOR

FAMILIES = Registry(
    "family", UNIFORM, COVARIANT, INTEGER, HARD, BLOTTO, RANKING, SGC, TOURNAMENT, UNIT_VECTOR
)
