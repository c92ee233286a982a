"""Walking along the path of Lemke's algorithm from a prior, exactly or in floats that defer to that."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING

from lhtui.common.stopping import ProgressCallback
from lhtui.engine.kernel.loading import TRACING, is_loaded, prepare
from lhtui.engine.methods.walkers import TIME_SLICE, Walker, is_small
from lhtui.engine.pivoting.lemke import LemkeCursor, LemkeSystem, Prior

if TYPE_CHECKING:
    from lhtui.engine.kernel.tracing.workspace import TracingWorkspace


class Tracer:
    """Makes every decision with FLINT."""

    ended_in_kernel = False
    """If so, the end is a nondegenerate equilibrium."""

    def __init__(self, walker: Walker, prior: Prior) -> None:
        self._walker = walker
        self.system = LemkeSystem(walker.sides, prior)

    def advance(self, vertex: LemkeCursor, most: int) -> tuple[list[int], LemkeCursor]:
        """Make up to `most` pivots, or fewer if they take long. Returns the variables that left."""
        left: list[int] = []
        deadline = perf_counter() + TIME_SLICE
        while len(left) < most and not vertex.ended and (not left or perf_counter() < deadline):
            left.append(self.system.ratio_test(vertex).leaving)
            vertex = vertex.after(left[-1:])
        self._walker.flint_decisions += len(left)
        return left, vertex


class KernelTracer(Tracer):
    """Lets the kernel decide where it can, and FLINT where it cannot."""

    _is_in_doubt = False

    @cached_property
    def _workspace(self) -> TracingWorkspace:
        from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

        return TracingWorkspace.for_game(self._walker.game, self.system.prior)

    def advance(self, vertex: LemkeCursor, most: int) -> tuple[list[int], LemkeCursor]:
        left = [] if self._is_in_doubt or vertex.ended else self._workspace.walk(vertex, most)
        if not left:
            self._is_in_doubt = False
            return super().advance(vertex, 1)
        vertex = vertex.after(left)
        self._is_in_doubt, self.ended_in_kernel = self._workspace.has_close_call, vertex.ended
        return left, vertex


def ready_tracer(
    walker: Walker, prior: Prior, on_progress: ProgressCallback, on_compile: Callable[[], None]
) -> Tracer:
    """A small game does not wait for the kernel."""
    if not walker.uses_kernel or (is_small(walker.game) and not is_loaded(TRACING)):
        return Tracer(walker, prior)
    prepare(TRACING, on_progress, on_compile)
    return KernelTracer(walker, prior)
