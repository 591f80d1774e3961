"""The front of moves against stations, or against the cycle time."""

from taktline_service.what_if.trade_off.steps import TradeOff

__all__ = ["TradeOff"]
