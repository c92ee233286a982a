"""The method `tracing` as a journey to step through."""

from collections.abc import Callable

from lhtui.common.stopping import Watch
from lhtui.engine.methods.replaying import AnyJourney, Route
from lhtui.engine.paths.remembered import TracedPath
from lhtui.engine.paths.tracers import Tracer, ready_tracer
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.lemke import LemkeSystem, Prior, first_vertex
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import P


class Trace:
    """What all journeys from one prior in one game share."""

    def __init__(self, sides: tuple[Polytope, Polytope], prior: Prior) -> None:
        self.system = LemkeSystem(sides, prior)
        self.path = TracedPath(first_vertex(sides[P].game.shape))
        self.tracers: dict[Walker, Tracer] = {}
        """They are kept, since each reads the whole game to weigh the prior."""


class TracingJourney(AnyJourney):
    def __init__(self, trace: Trace, route: Route) -> None:
        self.trace, self.route = trace, route
        self._end = trace.path.cursor(0)

    @property
    def known(self) -> int:
        return self._end.steps

    @property
    def ended(self) -> bool:
        return self._end.ended

    @property
    def basis_size(self) -> int:
        return len(self._end.basis) // 2

    def ready(self, walker: Walker, watch: Watch, on_compile: Callable[[], None]) -> None:
        if walker not in self.trace.tracers:
            self.trace.tracers[walker] = ready_tracer(walker, self.trace.system.prior, watch, on_compile)

    def grow(self, walker: Walker, step: int) -> None:
        """A walker that was not made ready decides exactly."""
        trace = self.trace
        if trace.path.end.steps < step:
            if walker not in trace.tracers:
                trace.tracers[walker] = Tracer(walker, trace.system.prior)
            trace.path.extend(trace.tracers[walker], step)
        self._end = trace.path.end
