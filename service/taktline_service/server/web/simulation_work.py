"""What a file worker does for the page's simulation and launch order. Each function is also given the line."""

import json
from collections.abc import Callable, Sequence

from google.protobuf.json_format import MessageToDict
from google.protobuf.message import Message

from taktline.files.downtime import read_downtime
from taktline.files.formats.message_json import json_to_message
from taktline.files.orders import read_orders
from taktline.report import simulation_tables as tables
from taktline.report.charts.simulation import buffer_chart, share_charts, spread_chart
from taktline.report.simulation_files import simulation_page
from taktline.report.tables import cell_text
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import SimulatedOutput
from taktline_service.server.web.protobuf_json import from_json
from taktline_service.server.web.refusals import invalid


def downtime(line: bytes, table: bytes) -> bytes:
    return _read(read_downtime, line, table)


def orders(line: bytes, table: bytes) -> bytes:
    return _read(read_orders, line, table)


def simulation_view(line_json: bytes, output_json: bytes) -> bytes:
    line, output = _line(line_json), _output(output_json)
    charts = [spread_chart(output)] if output.period.spread else []
    charts += [*share_charts(line, output), *([buffer_chart(output)] if output.buffer_curve[1:] else [])]
    view = {
        "sentences": tables.describe_simulation(line, output),
        "charts": charts,
        "tables": [
            table._replace(rows=[[cell_text(cell) for cell in row] for row in table.rows])._asdict()
            for table in (tables.station_table(line, output), tables.buffer_table(output))
            if table.rows
        ],
        "method": [*tables.describe_method(line, output), tables.EXPLANATION],
    }
    return json.dumps(view).encode()


def simulation_report(line_json: bytes, output_json: bytes) -> bytes:
    return simulation_page(_line(line_json), _output(output_json))


def _line(text: bytes) -> Line:
    return json_to_message(text.decode(errors="replace"), Line())


def _output(text: bytes) -> SimulatedOutput:
    output = from_json(SimulatedOutput, text)
    if output.units and not 1 <= output.bottleneck <= len(output.stations):
        raise invalid("bottleneck", "the bottleneck is none of the simulation's stations")
    return output


def _read(reader: Callable[..., Sequence[Message]], line: bytes, table: bytes) -> bytes:
    notes: list[str] = []
    entries = reader(table, _line(line), on_note=notes.append)
    return json.dumps({"entries": [MessageToDict(entry) for entry in entries], "notes": notes}).encode()
