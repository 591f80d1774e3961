"""The processors that machine code is made for."""

from functools import cache
from typing import Any, NamedTuple

from llvmlite import binding

# Each stands for a whole family, fastest first, with the features that it needs.
_PORTABLE_CPUS = {"x86-64-v3": "avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave", "generic": ""}


class Target(NamedTuple):
    cpu: str
    features: str = ""

    def machine(self) -> Any:
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        target = binding.Target.from_triple(binding.get_process_triple())
        relocation = "static" if target.name.startswith("x86") else "default"  # what LLVM's loader supports
        return target.create_target_machine(self.cpu, self.features, 2, relocation, "jitdefault", jit=True)


@cache
def runnable_targets() -> list[Target]:
    """This processor, and then the families that it belongs to: an image is built on one and run on another."""
    try:
        features = binding.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot tell on every system
        features = binding.FeatureMap()
    families = [name for name, needs in _PORTABLE_CPUS.items() if all(features.get(need) for need in needs.split())]
    return [Target(binding.get_host_cpu_name(), features.flatten()), *map(Target, families)]
