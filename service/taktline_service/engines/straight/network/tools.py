"""The scarce tools: how many stations have each, as a plan changes."""

import numpy as np

from taktline_service.jit import Ints, IntTable, Record, inline, subroutine
from taktline_service.problem.compiled import Problem

from .lists import packed, pairs_of


class ToolUse(Record):
    tool_at: Ints  # the tools of each task
    tool: Ints
    users: IntTable  # [tool, station]: the tasks that need it there
    spare: Ints  # [tool]: how many more stations may have it
    shortage: int  # the stations too many, over all tools


def new_tool_use(problem: Problem, station: Ints, stations: int) -> ToolUse:
    tools = problem.terms.tools
    needs = pairs_of([(task, number) for number, tool in enumerate(tools) for task in tool.tasks])
    users = np.zeros((len(tools), stations), np.int64)
    np.add.at(users, (needs[:, 1], station[needs[:, 0]]), 1)
    spare = np.array([tool.stations for tool in tools], np.int64) - np.count_nonzero(users, axis=1)
    tool_at, tool = packed(needs, problem.size)
    return ToolUse(tool_at=tool_at, tool=tool, users=users, spare=spare, shortage=int(np.maximum(-spare, 0).sum()))


@subroutine
def move_tools(use: ToolUse, task: int, source: int, target: int) -> None:
    """Between stations."""
    for i in range(use.tool_at[task], use.tool_at[task + 1]):
        tool = use.tool[i]
        use.users[tool, source] -= 1
        spare = use.spare[tool] + (use.users[tool, source] == 0) - (use.users[tool, target] == 0)
        use.users[tool, target] += 1
        use.shortage += max(-spare, 0) - max(-use.spare[tool], 0)
        use.spare[tool] = spare


@inline
def lacks_tool(use: ToolUse, station: int) -> bool:
    """Whether the station has a tool that too many have."""
    found = False
    for tool in range(len(use.spare)):
        found |= use.spare[tool] < 0 and use.users[tool, station] > 0
    return found
