"""Annealing of a whole line under any terms. It is the crews engine's search, and repairs every engine's starting plan."""
