"""Random people for a tiny line."""

import random

from taktline.v1.line_pb2 import Line


def add_people(rng: random.Random, line: Line, count=None) -> None:
    """With paces, own times or neither. Some are absent, and some tasks may be beyond everyone."""
    density, kind = rng.choice([0.6, 0.8, 0.9, 1]), rng.choice(["paces", "paces", "times", "ticks"])
    for number in range(count or rng.randint(2, 5)):
        person = line.people.add(name=f"P{number + 1}", absent=rng.random() < 0.1)
        for task in line.tasks:
            if rng.random() < density and (kind != "times" or any(task.times)):
                person.tasks.append(task.id)
                if kind == "paces":
                    person.paces.append(rng.choice([70, 90, 100, 100, 125, 200]))
                elif kind == "times":
                    person.times.append(round(max(task.times) * rng.choice([0.5, 0.8, 1, 1, 1.5]), 5) or 1)
