"""The limits on a line's size that both the readers of files and the service hold to."""

MAX_TASKS = 10_000
MAX_MODELS = 64
MAX_ARCS = 100_000
MAX_RULES = 30_000
MAX_STATIONS = 20_000
MAX_PLACEMENTS = 2 * MAX_TASKS  # a starting plan may hold tasks that have since gone
MAX_ID_LENGTH = 200
MAX_TIME = 10_000_000
MAX_CREW = 32
MAX_BENCHES = 100
MAX_OVERRUN = 1_000  # percent
MAX_SET_UPS = 2_000_000  # pairs
