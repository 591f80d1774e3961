"""What no plan can beat."""

from .packing import rounded
from .refuting import Bounds

__all__ = ["Bounds", "rounded"]
