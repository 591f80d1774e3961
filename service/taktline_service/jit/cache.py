"""Where machine code is kept: a file for each kernel, which begins with a checksum of the rest."""

import hashlib
import os
import tempfile
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cache
from pathlib import Path

import llvmlite
from llvmlite import binding
from platformdirs import user_cache_path

from .kernels import Kernel
from .targets import Target, runnable_targets

_CHECKSUM_BYTES = 32


def folder() -> Path:
    return Path(os.environ.get("TAKTLINE_CACHE_DIR") or user_cache_path("taktline"))


@cache
def _compiler_digest() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return f"{hashlib.sha256(sources).hexdigest()} {llvmlite.__version__} {binding.get_process_triple()}"


def file_name(kernel: Kernel[...], target: Target) -> str:
    key = hashlib.sha256(f"{kernel.digest} {_compiler_digest()} {target}".encode()).hexdigest()
    return f"{kernel.name}-{key[:20]}.kernel"


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


def fetch(kernel: Kernel[...]) -> bytes | None:
    """Code that runs on this machine. A file that is damaged in any way counts as missing."""
    for target in runnable_targets():
        name = file_name(kernel, target)
        with suppress(OSError):
            content = (folder() / name).read_bytes()
            if content[:_CHECKSUM_BYTES] == _checksum(name, content[_CHECKSUM_BYTES:]):
                return content[_CHECKSUM_BYTES:]
    return None


def store(kernel: Kernel[...], target: Target, code: bytes) -> bool:
    """False if the folder cannot be written. No reader ever sees half a file."""
    name, partial = file_name(kernel, target), None
    try:
        folder().mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=folder(), suffix=".partial", delete=False) as file:
            partial = Path(file.name)
            file.write(_checksum(name, code) + code)
        partial.chmod(0o644)
        partial.replace(folder() / name)
    except OSError:
        if partial:
            with suppress(OSError):
                partial.unlink()
        return False
    return True


def try_lock() -> AbstractContextManager[object] | None:
    """The right to compile, or None while another process has it. A read-only cache needs none."""
    from filelock import FileLock, Timeout  # slow to import, and a full cache never needs it

    lock = FileLock(folder() / "compiling.lock")
    try:
        folder().mkdir(parents=True, exist_ok=True)
        return lock.acquire(blocking=False)
    except Timeout:
        return None
    except OSError:
        return nullcontext()
