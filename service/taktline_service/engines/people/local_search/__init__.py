"""Simulated annealing of tasks and people together."""
