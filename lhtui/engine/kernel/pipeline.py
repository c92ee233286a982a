"""A quicker way to compile the parts of a kernel. Importing it fails if numba lacks what it overrides.

numba's pipeline is changed for the parts in two ways that make compiling several times faster. LLVM leaves
loops as they are written, since unrolling those of three or four rounds gains no speed. And a part is turned
into machine code only inside its entry. numba would also do that for each part alone, with all that it calls,
so that the innermost were optimised a dozen times.
"""

from typing import Any

from numba.core import codegen, compiler, compiler_machinery, lowering, typed_passes

_OVERRIDDEN = (
    codegen.JITCodeLibrary._optimize_final_module,
    codegen.JITCodeLibrary._finalize_final_module,
    codegen.JITCPUCodegen.set_env,
    compiler.DefaultPassBuilder.define_nopython_pipeline,
    lowering.Lower.pre_lower,
    typed_passes.NativeLowering.lowering_class,
)
"""Naming these makes the import fail if one is gone. An override of it would silently do nothing."""
ATTRIBUTES: dict[object, list[str]] = {}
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
        if own := ATTRIBUTES.get(self.func_ir.func_id.func):
            attributes.discard("alwaysinline")
            attributes.update(own)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _CompactLowering(typed_passes.NativeLowering):  # type: ignore[misc]
    _name = "lhtui_compact_lowering"
    lowering_class = _CompactLower

    def run_pass(self, state: Any) -> Any:
        state.library = _PartLibrary(_NoMachineCode(state.targetctx.codegen()), state.func_id.func_qualname)
        return super().run_pass(state)


class PartCompiler(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        usual = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual.passes = [
            (_CompactLowering if step is typed_passes.NativeLowering else step, about)
            for step, about in usual.passes
        ]
        usual.finalize()
        return [usual]
