"""How the kernel is compiled and cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload, register_jitable

from lhtui.engine.kernel import cache
from lhtui.engine.kernel.lowering import ATTRIBUTES, PartCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


_INNER = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True, "pipeline_class": PartCompiler}


def inlined(function: Function) -> Function:
    """A part of the kernel that is merged into its callers."""
    return cast(Function, register_jitable(**_INNER)(function))


def called(function: Function) -> Function:
    """A part of the kernel that is too large to merge."""
    ATTRIBUTES[function] = ["noinline"]
    return inlined(function)


def seldom(function: Function) -> Function:
    """A part that a hot loop calls, but so seldom that the loop's registers should not be saved for it."""
    ATTRIBUTES[function] = ["noinline", "cold"]
    return inlined(function)


def compiled_as(function: Callable[..., Any], replacement: Callable[..., Any]) -> None:
    """Let compiled code call `replacement` where it names `function`."""
    overload(function, jit_options=_INNER, strict=False)(lambda *_: replacement)


def entry(function: Function) -> Function:
    """A function that Python calls. It releases the GIL, and is cached if any folder can be written."""
    folder, usual = cache.folder(), numba.config.CACHE_DIR
    if folder:
        *_, kernel, _ = function.__module__.split(".")
        numba.config.CACHE_DIR = str(cache.Shelf(folder, kernel).folder)
    try:
        return cast(Function, numba.njit(nogil=True, cache=bool(folder), **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def compile_now(function: Any, arguments: tuple[Any, ...], on_compile: Callable[[], None]) -> None:
    """Load an entry from the cache, or announce its compilation and compile it."""

    def started(_: object, compilation: Any) -> None:
        if compilation.data["dispatcher"] is function:
            on_compile()

    listener = type("Listener", (event.Listener,), {"on_start": started, "on_end": lambda *_: None})
    signature = tuple(map(numba.typeof, arguments))
    with event.install_listener("numba:compile", listener()):
        try:
            function.compile(signature)
        except OSError:  # A full disk fails only the saving, which comes after the compiling.
            if signature not in function.signatures:
                raise
