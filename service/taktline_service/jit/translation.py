"""Turns a kernel into machine code that needs neither Numba nor Python to run.

Numba types each function and writes plain LLVM code for it, which is then optimised once, as a whole.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

import numba
from llvmlite import binding

from .kernels import SUBROUTINES, Kernel, annotations, globals_used, is_subroutine
from .numba_types import numba_type
from .targets import Target

_OPTIONS = {"error_model": "numpy"}
_LIBRARY_FUNCTIONS = ("llvm.", "log", "exp", "sqrt")


def _signature(function: Callable[..., Any]) -> Any:
    parameters, result = annotations(function)
    return numba_type(result)(*map(numba_type, parameters))


def _with_compiled_callees(function: Callable[..., Any]) -> Callable[..., Any]:
    callees = {name: _compiled(value) for name, value in globals_used(function).items() if is_subroutine(value)}
    return FunctionType(function.__code__, function.__globals__ | callees, function.__name__)


@cache
def _compiled(function: Callable[..., Any]) -> Any:
    compile_ = numba.njit(_signature(function), no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)
    return compile_(_with_compiled_callees(function))


def _is_inlined(symbol: str) -> bool:
    """Numba's symbols spell a function's module and name, each part after its length."""
    kept = (f"{each.__module__}.{each.__name__}".split(".") for each, inlined in SUBROUTINES.items() if not inlined)
    return not any("".join(f"{len(part)}{part}" for part in path) in symbol for path in kept)


def machine_code(kernel: Kernel[...], target: Target) -> bytes:
    """An object file whose one public function has the kernel's name."""
    entry = numba.cfunc(_signature(kernel.function), **_OPTIONS)(_with_compiled_callees(kernel.function))
    module = binding.parse_assembly(entry.inspect_llvm())
    for function in module.functions:
        if function.name == entry.native_name:
            function.name = kernel.name
        elif not function.is_declaration:
            function.linkage = "internal"
            function.add_function_attribute("alwaysinline" if _is_inlined(function.name) else "noinline")
    for variable in module.global_variables:
        if not variable.is_declaration:
            variable.linkage = "internal"
    machine = target.machine()
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(speed_level=2))
    pipeline = passes.getModulePassManager()
    # Only once it is optimised is a subroutine seen never to raise, as for a range's step of 0.
    pipeline.add_ipsccp_pass()
    pipeline.add_simplify_cfg_pass()
    pipeline.add_global_dead_code_eliminate_pass()
    pipeline.run(module, passes)
    needed = [each.name for each in module.functions if each.is_declaration]
    if foreign := [name for name in needed if not name.startswith(_LIBRARY_FUNCTIONS)]:
        raise TypeError(f"the kernel {kernel.name} may raise or allocate: it needs {', '.join(foreign)}")
    return bytes(machine.emit_object(module))
