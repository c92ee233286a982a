import pytest

import lhtui
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.documents import TraceExport
from lhtui.views.export.formats import FORMATS
from tests.support.games import solver


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(("limit", "finished"), [(3, False), (4, True)])
def test_every_format_tells_of_the_equilibrium_only_if_the_limit_lets_the_path_end(name, limit, finished):
    export = TraceExport(lhtui.load("von-stengel"), RunSpec(solver(label=2)), limit)
    text = "".join(export.text(name)).replace("$", "")
    assert "Label 2 is dropped at the artificial equilibrium" in text
    assert ("Nash equilibrium: x = (0, 1/3, 2/3), y = (1/3, 2/3)" in text) == finished
    assert export.finished == finished
