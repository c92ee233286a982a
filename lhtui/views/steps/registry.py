"""The methods that can be stepped through: those with a restart rule, and those listed here."""

from typing import Any

from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import SYMMETRIC, TRACING
from lhtui.views.steps.lemke_howson import LemkeHowsonPresenter
from lhtui.views.steps.symmetric import SymmetricPresenter
from lhtui.views.steps.tracing.view import TracingPresenter
from lhtui.views.steps.view import Presenter

_OWN: dict[Method, type[Presenter[Any]]] = {TRACING: TracingPresenter, SYMMETRIC: SymmetricPresenter}


def is_steppable(method: Method) -> bool:
    return method.rule is not None or method in _OWN


def presenter_of(method: Method) -> type[Presenter[Any]]:
    """That of Lemke-Howson refuses the journey of a method that is not steppable."""
    return _OWN.get(method, LemkeHowsonPresenter)
