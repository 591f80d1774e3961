"""Finds what would save a station. Like a sweep, it says what to solve next, and its caller solves."""

from taktline_service.what_if.save_station.saver import Saver

__all__ = ["Saver"]
