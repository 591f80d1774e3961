"""Gives kernels their machine code: from the cache, or else by compiling it."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import Any, NamedTuple

from llvmlite import binding

from . import cache
from .errors import CompileError
from .kernels import Kernel
from .targets import runnable_targets

_POLL_SECONDS = 0.05
_engines: list[Any] = []  # machine code lives as long as its engine
_loading = threading.Lock()


class CompileProgress(NamedTuple):
    done: int
    total: int
    cached: bool = True  # False when the cache cannot be written, so that the next run compiles again


def _bind(kernel: Kernel[...], code: bytes) -> None:
    with _loading:
        engine = binding.create_mcjit_compiler(binding.parse_assembly(""), runnable_targets()[0].machine())
        engine.add_object_file(binding.ObjectFileRef.from_data(code))
        engine.finalize_object()
        _engines.append(engine)
        kernel.bind(engine.get_function_address(kernel.name))


def _require_executable_memory() -> None:
    """Where it is forbidden, code would load without complaint, and the first call to it would crash."""
    try:
        binding.check_jit_execution()
    except OSError as error:
        raise CompileError(
            f"the solver needs executable memory, which this process is refused ({os.strerror(error.errno or 0)})."
            " Turn off systemd's MemoryDenyWriteExecute, allow SELinux's execmem, or use a server elsewhere."
        ) from None


def load_cached(kernels: Sequence[Kernel[...]]) -> list[Kernel[...]]:
    """Returns those that must be compiled."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return []
    if not all(kernel.loaded for kernel in kernels):
        _require_executable_memory()
    for kernel in kernels:
        if not kernel.loaded and (code := cache.fetch(kernel)):
            _bind(kernel, code)
    return [kernel for kernel in kernels if not kernel.loaded]


def load(kernels: Sequence[Kernel[...]], carry_on: Callable[[CompileProgress], bool]) -> bool:
    """Compiles what the cache lacks, in this order, for as long as `carry_on` agrees. It is asked often."""
    if not (missing := load_cached(kernels)):
        return True
    from .building import LONGEST_WAIT_SECONDS, Build  # a full cache never needs them

    progress, waited = CompileProgress(0, len(missing)), 0.0
    # The lock only saves work, so one whose holder is suspended or stuck is passed over in the end.
    while not (lock := cache.try_lock()) and waited < LONGEST_WAIT_SECONDS:
        if not carry_on(progress._replace(done=progress.total - len(missing))):
            return False
        time.sleep(_POLL_SECONDS)
        if not (left := load_cached(missing)):
            return True
        missing, waited = left, waited + _POLL_SECONDS if left == missing else 0
    target = runnable_targets()[0]
    with lock or nullcontext():
        if missing := load_cached(missing):
            progress = progress._replace(done=progress.total - len(missing))
            with Build(missing, target) as build:
                while carry_on(progress) and progress.done < progress.total:
                    if done := build.next_done(_POLL_SECONDS):
                        _bind(*done)
                        cached = cache.store(done[0], target, done[1])
                        progress = progress._replace(done=progress.done + 1, cached=progress.cached and cached)
    return all(kernel.loaded for kernel in kernels)
