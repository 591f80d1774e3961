"""What a plan builds in the long run. `SimulateRequest` in the API states the model."""

from .simulating import KERNELS, simulate

__all__ = ["KERNELS", "simulate"]
