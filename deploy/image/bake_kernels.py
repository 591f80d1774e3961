"""Fills TAKTLINE_CACHE_DIR with kernels for each portable CPU that this machine can run."""

import sys

from taktline_service.jit import cache
from taktline_service.jit.building import Build
from taktline_service.jit.targets import runnable_targets
from taktline_service.solver.warm_up import KERNELS

if __name__ == "__main__":
    for target in runnable_targets()[1:]:
        print("Compiling the kernels for", target.cpu, flush=True)
        with Build(KERNELS, target) as build:
            for _ in KERNELS:
                done = build.next_done(None)
                if not (done and cache.store(done[0], target, done[1])):
                    sys.exit(f"{cache.folder()} cannot be written")
