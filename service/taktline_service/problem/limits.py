"""The stated limits on input. Each is well above what a plant brings."""

from taktline import _limits

MAX_TASKS = _limits.MAX_TASKS
MAX_MODELS = _limits.MAX_MODELS
MAX_ARCS = _limits.MAX_ARCS
MAX_RULES = _limits.MAX_RULES
MAX_GROUPED_TASKS = 100_000  # over all together and apart rules
MAX_STATIONS = _limits.MAX_STATIONS
MAX_LOCKS = 30_000
MAX_PLACEMENTS = _limits.MAX_PLACEMENTS
MAX_ID_LENGTH = _limits.MAX_ID_LENGTH  # task ids and model names
MAX_TIME = _limits.MAX_TIME
MAX_CLOCK = 2_000_000_000  # past this, a double no longer holds six decimal places
MAX_CREW = _limits.MAX_CREW
MAX_BENCHES = _limits.MAX_BENCHES
MAX_OVERRUN = _limits.MAX_OVERRUN  # percent
MAX_SET_UPS = _limits.MAX_SET_UPS  # pairs of tasks
MAX_WALKS = 250_000
MAX_POPULATION = 10_000
MAX_TIME_LIMIT_SECONDS = 86_400
MAX_THREADS = 256
MAX_SWEEP_CYCLE_TIMES = 200
MAX_UNITS = 5_000  # in a launch order
MAX_OPERATOR_UNITS = 1_000_000  # units times operators
