"""Which methods can be stepped through, and which StepView shows each."""

from lhtui.common.errors import GameError
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import SYMMETRIC, TRACING
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.steps.answer import AnswerView
from lhtui.views.steps.lemke_howson import LemkeHowsonView
from lhtui.views.steps.symmetric import SymmetricView
from lhtui.views.steps.tracing.view import TracingView
from lhtui.views.steps.view import StepView

_WITHOUT_RULE: dict[Method, type[StepView]] = {TRACING: TracingView, SYMMETRIC: SymmetricView}


def is_steppable(method: Method) -> bool:
    return method.rule is not None or method in _WITHOUT_RULE


def require_steppable(method: Method) -> None:
    if not is_steppable(method):
        raise GameError(
            f"{method.name} has no path to step through, so it has no pivots to show; "
            f"lhtui solve with --method {method.name} gives its answer"
        )


def view_class(run_spec: RunSpec) -> type[StepView]:
    method = run_spec.solver.method
    return LemkeHowsonView if method.rule else _WITHOUT_RULE.get(method, AnswerView)
