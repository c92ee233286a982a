"""All families. Specs, flags, forms and sweeps know only what is listed here."""

from lhtui.common.registry import Registry
from lhtui.engine.families.covariant import COVARIANT
from lhtui.engine.families.hard import HARD
from lhtui.engine.families.integer import INTEGER
from lhtui.engine.families.uniform import UNIFORM

FAMILIES = Registry("family", UNIFORM, COVARIANT, INTEGER, HARD)
