"""Best-response regions of a strategy segment or triangle, in floats: they serve only to be drawn."""

import numpy as np

from lhtui.common.stopping import checkpoint
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import P
from lhtui.engine.pivoting.rescale import rescaled

TOLERANCE = 1e-13


def regions(polytope: Polytope) -> dict[int, Floats]:
    """For each of the other player's best responses, the corners of its region, in order."""
    payoffs = rescaled(polytope.payoffs)
    replies = payoffs.T if polytope.side == P else payoffs
    found = {}
    for label, own in zip(polytope.slacks, replies, strict=True):
        checkpoint()
        corners, leads = np.eye(len(own)), own - replies
        for _ in replies:
            worst = (leads @ corners.T).min(axis=1)
            if worst.min() >= -TOLERANCE or not len(corners := _clip(corners, leads[worst.argmin()])):
                break
        if len(corners):
            found[label] = corners
    return found


def _clip(corners: Floats, lead: Floats) -> Floats:
    """The part of a polygon where lead·point ≥ 0."""
    kept = []
    for here, there in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        near, far = lead @ here, lead @ there
        if near >= -TOLERANCE:
            kept.append(here)
        if min(near, far) < -TOLERANCE and max(near, far) > TOLERANCE:
            kept.append(here + (there - here) * near / (near - far))
    return np.array(kept)
