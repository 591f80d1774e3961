"""Says why a plan has as many stations as it has."""

from .explaining import explain_stations

__all__ = ["explain_stations"]
