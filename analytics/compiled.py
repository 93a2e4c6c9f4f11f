"""The one way that kernels are compiled.

Numba gives every function machine code and a wrapper for Python, even one that only kernels call, and whose code is
then made again inside each of them. Here such a function stops at LLVM's intermediate form.
"""

import gc
from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
from numba.core import codegen, compiler

from .kernel_cache import keep_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])

_numba: Any = numba
_codegen: Any = codegen
_compiler: Any = compiler
OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, **options: bool) -> Function:
    """Compile on first use, keep the code on disk with all that it calls, and release the GIL while it runs."""
    dispatcher = keep_on_disk(_numba.njit(pipeline_class=_WholeCompiler, **OPTIONS, **options)(function))
    # Other kernels call a twin of it.
    inner: Callable[[], Any] = cache(lambda: linked(function, **options))
    dispatcher.get_call_template = lambda given, named: inner().get_call_template(given, named)
    dispatcher.get_overload = lambda signature: inner().get_overload(signature)
    return cast(Function, dispatcher)


def linked(function: Function, **options: bool) -> Function:
    """A kernel that only kernels call."""
    dispatcher = _numba.njit(pipeline_class=_PartCompiler, no_cpython_wrapper=True, **OPTIONS, **options)(function)
    resolve = dispatcher.get_call_template
    # Numba would compile it again for each constant that is passed to it.
    dispatcher.get_call_template = lambda given, named: resolve(tuple(map(_numba.types.unliteral, given)), named)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """For a small helper of a hot loop: LLVM copies it into its callers."""
    return linked(function, forceinline=True)


class _WholeCompiler(_compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        """Compiling makes millions of objects that last, so collecting garbage meanwhile only costs time."""
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()


class _PartCompiler(_compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _PartLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _PartLibrary(_codegen.JITCodeLibrary):  # type: ignore[misc]
    """It is never handed to LLVM's engine, so it has no addresses to give or to fill in."""

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda name, environment: None) if self._finalized else self._codegen
