"""Which replicas can run a job: those that know all of its features.

Each set of features has a queue, named for it. Releases 1.0.0 and 1.1.0 look only in the queue of the empty set.
"""

from collections.abc import Collection

from google.protobuf.message import Message

from taktline._features import KNOWN, features_of

# Never add to these. Jobs that rely on no others stay in the queue that release 1.1.0 serves.
_KNOWN_TO_1_1_0 = frozenset(
    "overrun take_rate parallel benches walks set_ups limit tool service_level takt renumber_stations".split()  # noqa: SIM905
)
# Stored with each waiting job, and read by other releases.
_QUEUE, _SEPARATOR = "jobs", "+"


def later_features(request: Message) -> list[str]:
    """What a request of any kind relies on, beyond release 1.1.0."""
    return sorted(set(features_of(request)) - _KNOWN_TO_1_1_0)


def unknown_among(features: Collection[str]) -> list[str]:
    return [name for name in features if name not in KNOWN]


def queue_for(features: Collection[str]) -> str:
    return _SEPARATOR.join([_QUEUE, *features])


def can_serve(queue: str) -> bool:
    first, *features = queue.split(_SEPARATOR)
    return first == _QUEUE and not unknown_among(features)
