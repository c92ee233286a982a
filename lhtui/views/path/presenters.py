"""The methods that can be stepped through: those with a restart rule, and those listed here."""

from typing import Any

from lhtui.engine.methods.method import Method
from lhtui.engine.methods.symmetric import SYMMETRIC
from lhtui.engine.methods.tracing import TRACING
from lhtui.views.path.lemke_howson import LemkeHowsonPresenter
from lhtui.views.path.slides import Presenter
from lhtui.views.path.symmetric.presenter import SymmetricPresenter
from lhtui.views.path.tracing.presenter import TracingPresenter

_OWN: dict[Method, type[Presenter[Any]]] = {TRACING: TracingPresenter, SYMMETRIC: SymmetricPresenter}


def is_steppable(method: Method) -> bool:
    return method.rule is not None or method in _OWN


def presenter_of(method: Method) -> type[Presenter[Any]]:
    """That of Lemke-Howson refuses the journey of a method that is not steppable."""
    return _OWN.get(method, LemkeHowsonPresenter)
