"""The limits on a line's size that both the readers of files and the service hold to."""

MAX_TASKS = 10_000
MAX_MODELS = 64
MAX_ARCS = 100_000
MAX_RULES = 30_000
MAX_PLACEMENTS = 2 * MAX_TASKS  # a starting plan may hold tasks that have since gone
