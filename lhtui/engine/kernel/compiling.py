"""The decorators that compile a kernel with numba, and the pipeline that they use.

A kernel is one `entry` function and the parts that it calls. A single entry compiles much faster than several
that share parts.

numba's pipeline is changed for the parts in two ways that make compiling several times faster. LLVM leaves
loops as they are written, since unrolling those of three or four rounds gains no speed. And a part is turned
into machine code only inside its entry. numba would also do that for each part alone, with all that it calls,
so that the innermost were optimised a dozen times.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import codegen, compiler, compiler_machinery, event, lowering, typed_passes
from numba.extending import overload, register_jitable

from lhtui.engine.kernel import cache

Function = TypeVar("Function", bound=Callable[..., Any])
_ATTRIBUTES: dict[object, list[str]] = {}
"""LLVM's attributes for the parts that are not inlined.

They are not passed as numba's options, which would make it compile everything that such a part calls again.
"""


class _NoMachineCode:
    """numba's code generator, less the one step that needs a part's machine code."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def set_env(self, *_: object) -> None:
        """Do nothing: the environment holds Python objects, and no part uses any."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)


class _PartLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _CompactLower(lowering.Lower):  # type: ignore[misc]
    def pre_lower(self) -> None:
        super().pre_lower()
        attributes = self.builder.function.attributes
        attributes.add("optsize")
        if own := _ATTRIBUTES.get(self.func_ir.func_id.func):
            attributes.discard("alwaysinline")
            attributes.update(own)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _CompactLowering(typed_passes.NativeLowering):  # type: ignore[misc]
    _name = "lhtui_compact_lowering"
    lowering_class = _CompactLower

    def run_pass(self, state: Any) -> Any:
        state.library = _PartLibrary(_NoMachineCode(state.targetctx.codegen()), state.func_id.func_qualname)
        return super().run_pass(state)


class _PartCompiler(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        usual = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual.passes = [
            (_CompactLowering if step is typed_passes.NativeLowering else step, about)
            for step, about in usual.passes
        ]
        usual.finalize()
        return [usual]


_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_PART_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True, "pipeline_class": _PartCompiler}


def inlined(function: Function) -> Function:
    """Compile a part of a kernel so that it is merged into its callers."""
    return cast(Function, register_jitable(**_PART_OPTIONS)(function))


def not_inlined(function: Function) -> Function:
    """Compile a part that is too large to merge into its callers."""
    _ATTRIBUTES[function] = ["noinline"]
    return inlined(function)


def cold(function: Function) -> Function:
    """Compile a part that a hot loop calls so seldom that it should not save its registers for it."""
    _ATTRIBUTES[function] = ["noinline", "cold"]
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
