import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lhtui.views.text.axes import Axis


@given(st.integers(1, 10**6), st.integers(0, 10**7), st.integers(2, 200), st.booleans(), st.booleans())
def test_a_scale_holds_its_limits_and_has_equal_gaps_between_its_ticks(low, extent, cells, log, whole):
    scale = Axis(low, low + extent, log, whole).scale(cells, least_gap=2)
    assert 0 <= scale.place(low) <= scale.place(low + extent) <= cells - 1
    gaps = np.diff(sorted(scale.ruler.ticks))
    # 3 is a little less than half way from 1 to 10.
    assert not len(gaps) or np.ptp(gaps) <= (0.1 * gaps.max() + 1 if log and gaps.max() > 10 else 0)
