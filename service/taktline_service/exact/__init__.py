"""Exact answers from CP-SAT: a plan within given caps, or a proof that there is none."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from taktline_service.exact.halt import Halt
from taktline_service.exact.verdict import MODELLED, Covering, Verdict

__all__ = [
    "MODELLED",
    "Covering",
    "Halt",
    "Verdict",
    "arrange_station",
    "cheapest_matching",
    "decide",
    "decide_with_crews",
    "is_loaded",
    "least_cover",
    "load",
    "space_turns",
]

_DECIDING = "taktline_service.exact.deciding"
_OTHERS = {
    "decide_with_crews": f"{__name__}.crews",
    "least_cover": f"{__name__}.cover",
    "cheapest_matching": f"{__name__}.matching",
    "space_turns": f"{__name__}.spaces",
}


def load() -> None:
    import_module(_DECIDING)


def is_loaded() -> bool:
    return _DECIDING in sys.modules


if TYPE_CHECKING:
    from taktline_service.exact.cover import least_cover
    from taktline_service.exact.crews import decide_with_crews
    from taktline_service.exact.deciding import arrange_station, decide
    from taktline_service.exact.matching import cheapest_matching
    from taktline_service.exact.spaces import space_turns
else:

    def __getattr__(name: str) -> object:
        """OR-Tools takes longer to load than most checks take, so it waits until a search is asked for."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_OTHERS.get(name, _DECIDING)), name)
