"""A tool that only so many stations can have."""

from collections.abc import Iterator

from taktline.v1.line_pb2 import ScarceTool
from taktline_service.checker.plan_index import PlanIndex
from taktline_service.checker.rules.breach import Breach, listed


def tool(tool: ScarceTool, indexed: PlanIndex) -> Iterator[Breach]:
    tasks = [task.id for task in indexed.line.tasks if tool.name in task.needs and task.id in indexed.place]
    stations = sorted({indexed.place[task].station for task in tasks})
    if (over := len(stations) - tool.stations) > 0:
        labels = [indexed.at(number).label for number in stations]
        text = f"the tool {tool.name} is needed at {listed(labels, 'station')}, "
        yield Breach(f"{text}but only {tool.stations} can have it", tasks, stations[-1], over)
