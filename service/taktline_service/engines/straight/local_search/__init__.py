"""Improves a plan by simulated annealing: it relocates and swaps tasks between nearby stations."""
