"""Annealing of a whole line under any terms: the crews engine's search, and every engine's repair."""
