"""The genetic algorithm of Hu and Sukhotu (2025): elite, roulette, order crossover and insertion mutation."""

from .generations import search

__all__ = ["search"]
