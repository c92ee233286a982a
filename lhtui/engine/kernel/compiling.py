"""How the kernel is compiled and cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import compiler, compiler_machinery, event, lowering, typed_passes
from numba.extending import overload, register_jitable

from lhtui.engine.kernel import cache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


class _CompactLower(lowering.Lower):  # type: ignore[misc]
    def pre_lower(self) -> None:
        super().pre_lower()
        attributes = self.builder.function.attributes
        attributes.add("optsize")
        if "alwaysinline" not in attributes:
            attributes.add("noinline")


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _CompactLowering(typed_passes.NativeLowering):  # type: ignore[misc]
    _name = "lhtui_compact_lowering"
    lowering_class = _CompactLower


class _Compact(compiler.CompilerBase):  # type: ignore[misc]
    """numba's usual pipeline, but LLVM leaves loops as they are written.

    Unrolling loops of three or four rounds gains no speed, and triples the time to compile.
    """

    def define_pipelines(self) -> list[Any]:
        usual = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual.passes = [
            (_CompactLowering if step is typed_passes.NativeLowering else step, about)
            for step, about in usual.passes
        ]
        usual.finalize()
        return [usual]


_INNER = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": _Compact}


def inlined(function: Function) -> Function:
    """A part of the kernel that is merged into its callers."""
    return cast(Function, register_jitable(forceinline=True, **_INNER)(function))


def called(function: Function) -> Function:
    """A part of the kernel that is too large or too rare to merge."""
    return cast(Function, register_jitable(forceinline=False, **_INNER)(function))


def compiled_as(function: Callable[..., Any], replacement: Callable[..., Any]) -> None:
    """Let compiled code call `replacement` where it names `function`."""
    overload(function, jit_options=_INNER | {"forceinline": False}, strict=False)(lambda *_: replacement)


def entry(function: Function) -> Function:
    """A function that Python calls. It releases the GIL, and is cached if any folder can be written."""
    folder, usual = cache.folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder) if folder else usual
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
