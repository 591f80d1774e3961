import json
import random

import pytest
from google.protobuf import json_format

from taktline import InvalidInputError, Job, Line, Scenario
from taktline_service.server.web.protobuf_json import from_json, to_json
from tests.support.plans import chassis
from tests.support.random_lines import random_line, random_rules
from tests.support.random_terms import add_some_terms


def messages():
    line, result = chassis()
    yield Job(request={"line": line}, result=result, sequence=2**40, labels={"a": "é"}, create_time={"seconds": 1})
    yield Scenario(plan=result.plan, request={"options": {"seed": 2**32 - 1, "max_moves": 0}})
    yield Line(overrun=float("inf"), tasks=[{"side": 7}])
    for rng in map(random.Random, range(20)):
        line = random_line(rng, 6)
        line.rules.extend(random_rules(rng, line))
        add_some_terms(rng, line)
        yield line


def test_messages_are_written_and_read_as_the_library_does():
    for message in messages():
        text = to_json(message)
        assert json.loads(text) == json_format.MessageToDict(message, always_print_fields_with_no_presence=True)
        assert from_json(type(message), text) == message


VALUES = ["1", "1.0", "1.5", "-1", "1e999", "9" * 400, "3000000000", "NaN", '"NaN"', '"1"', "true", "null", '"\\ud800"']
VALUES += ["[]", "{}", "[1]", "[null]", '["a"]', "[[]]", '{"a":1}', '{"a":1,"a":2}', '[["a",1]]', '"SIDE_LEFT"']


@pytest.mark.parametrize(
    "template",
    [
        *(f'{{"{name}":%s}}' for name in ("name", "twoSided", "cycle_time", "stations", "tasks", "unknown")),
        *(f'{{"tasks":[{{"{name}":%s}}]}}' for name in ("times", "predecessors", "side", "uses")),
        '{"rules":[{"pin":%s}]}',
        '{"rules":[{"pin":{},"maxStations":%s}]}',
        '{"stations":1,"stations":%s}',
    ],
)
def test_unusual_json_is_taken_or_refused_as_the_library_does(template):
    for text in (template % value for value in VALUES):
        try:
            expected = json_format.Parse(text, Line()).SerializeToString()
        except json_format.ParseError:
            with pytest.raises(InvalidInputError, match=r"not a taktline\.v1\.Line"):
                from_json(Line, text.encode())
        else:
            assert from_json(Line, text.encode()).SerializeToString() == expected, text
