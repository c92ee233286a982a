"""The decorators that compile a kernel with numba.

A kernel is one `entry` function and the parts that it calls. A single entry compiles much faster than several
that share parts.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload, register_jitable

from lhtui.engine.kernel import cache

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_PART_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True}
pipeline_fault = ""
"""Why numba's own, slower pipeline is used, if it is."""
try:
    from lhtui.engine.kernel.pipeline import ATTRIBUTES, PartCompiler
except Exception as error:  # A changed numba may raise anything.
    ATTRIBUTES, pipeline_fault = {}, str(error)
else:
    _PART_OPTIONS |= {"forceinline": True, "pipeline_class": PartCompiler}


def inlined(function: Function) -> Function:
    """Compile a part of a kernel so that it is merged into its callers."""
    return cast(Function, register_jitable(**_PART_OPTIONS)(function))


def not_inlined(function: Function) -> Function:
    """Compile a part that is too large to merge into its callers."""
    ATTRIBUTES[function] = ["noinline"]
    return inlined(function)


def cold(function: Function) -> Function:
    """Compile a part that a hot loop calls so seldom that it should not save its registers for it."""
    ATTRIBUTES[function] = ["noinline", "cold"]
    return inlined(function)


def compiled_as(function: Callable[..., Any], replacement: Callable[..., Any]) -> None:
    """Let compiled code call `replacement` where it names `function`."""
    overload(function, jit_options=_PART_OPTIONS, strict=False)(lambda *_: replacement)


def entry(function: Function) -> Function:
    """Compile a kernel's `run(operation, address)`, which Python calls, and which returns a status.

    It releases the GIL, and is cached if any folder can be written.
    """
    folder, usual = cache.folder(), numba.config.CACHE_DIR
    if folder:
        *_, kernel, _ = function.__module__.split(".")
        numba.config.CACHE_DIR = str(cache.CacheEntry(folder, kernel).folder)
    try:
        return cast(Function, numba.njit(nogil=True, cache=bool(folder), **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def compile_now(function: Any, on_compile: Callable[[], None]) -> None:
    """Load an entry from the cache, or announce its compilation and compile it."""

    def started(_: object, compilation: Any) -> None:
        if compilation.data["dispatcher"] is function:
            on_compile()

    listener = type("Listener", (event.Listener,), {"on_start": started, "on_end": lambda *_: None})
    signature = (numba.int64, numba.int64)
    with event.install_listener("numba:compile", listener()):
        try:
            function.compile(signature)
        except OSError:  # A full disk fails only the saving, which comes after the compiling.
            if signature not in function.signatures:
                raise
