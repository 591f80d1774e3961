"""Gives kernels their machine code: from the cache, or else by compiling it."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from llvmlite import binding

from . import cache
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


def load_cached(kernels: Sequence[Kernel[...]]) -> list[Kernel[...]]:
    """Returns those that must be compiled."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return []
    for kernel in kernels:
        if not kernel.loaded and (code := cache.fetch(kernel)):
            _bind(kernel, code)
    return [kernel for kernel in kernels if not kernel.loaded]


def load(kernels: Sequence[Kernel[...]], carry_on: Callable[[CompileProgress], bool]) -> bool:
    """Compiles what the cache lacks, in this order, for as long as `carry_on` agrees. It is asked often."""
    missing = load_cached(kernels)
    progress = CompileProgress(0, len(missing))
    while missing and not (lock := cache.try_lock()):
        if not carry_on(progress._replace(done=progress.total - len(missing))):
            return False
        time.sleep(_POLL_SECONDS)
        missing = load_cached(missing)
    if not missing:
        return True
    assert lock is not None
    from .building import Build  # a full cache never needs it

    target = runnable_targets()[0]
    with lock:
        if missing := load_cached(missing):
            progress = progress._replace(done=progress.total - len(missing))
            with Build(missing, target) as build:
                while carry_on(progress) and progress.done < progress.total:
                    if done := build.next_done(_POLL_SECONDS):
                        _bind(*done)
                        cached = cache.store(done[0], target, done[1])
                        progress = progress._replace(done=progress.done + 1, cached=progress.cached and cached)
    return all(kernel.loaded for kernel in kernels)
