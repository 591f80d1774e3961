"""Reads the models' demand shares, from an option or a sheet."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.times import Times
from taktline.files.building.titles_used import take_titles
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Note, Problems
from taktline.files.detection.rows.task_rows import TOTAL
from taktline.files.detection.table import Table
from taktline.files.line_file import Column, ReadOptions
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, fold
from taktline.v1.line_pb2 import Line


class Share(NamedTuple):
    model: str
    amount: float
    address: Address


def read_demand(tables: list[Table], options: ReadOptions, problems: Problems, note: Note) -> list[Share]:
    """The option goes before a sheet."""
    if options.demand or not tables:
        return [Share(model, amount, Address("--demand")) for model, amount in options.demand.items()]
    table, shares = tables[0], []
    model_column, column = table.columns("models")[0], table.columns("demand")[0]
    rows = [row for row in table.body if row.cell(model_column) and fold(row.cell(model_column)) not in LISTS["total"]]
    texts = [
        row.cell(column).rstrip("%％ ") if row.cell(column).endswith(("%", "％")) else row.cell(column) for row in rows
    ]
    is_percent = any(row.cell(column).endswith(("%", "％")) for row in rows)
    numbers = Times([(text, "") for text in texts], table.sheet.separator, options.decimal, note)
    for row, text in zip(rows, texts, strict=True):
        model, address = table.take(row, model_column), table.address(row, column)
        table.take(row, column)
        try:
            amount = numbers.read(text, "")
        except ValueError:
            amount = 1
            problems.add(f"model {model} has the demand '{text}': write a plain number of 0 or more", address)
        if is_percent and amount and text == row.cell(column):
            problems.add(f"the demand '{text}' lacks the % that others have: write them all alike", address)
        shares.append(Share(model, amount, address))
    table.pass_over((row for row in table.body if fold(row.cell(model_column)) in LISTS["total"]), TOTAL)
    take_titles(table, {model_column: "", column: ""}, where=table.label)
    if shares:
        note(f"Demand is from {table.label}, column {table.called(column)}.")
    return shares


def without_ignored_models(shares: list[Share], columns: Iterable[Column], line: Line, note: Note) -> list[Share]:
    """A model whose time column is ignored takes its demand with it."""
    titles = (read_title(title).qualifier or title for _, title, role in columns if role == "ignore")
    ignored = set(map(fold, titles)) - {fold(model.name) for model in line.models} - {""}
    gone = [share for share in shares if fold(share.model) in ignored and share.address.row]
    if gone:
        note(f"The demand for {listed(share.model for share in gone)} is not used, since its time column is ignored.")
    return [share for share in shares if share not in gone]


def set_demand(draft: Draft, shares: list[Share], note: Note) -> None:
    if not shares:
        return
    models = draft.line.models
    if not models and len(shares) == 1:
        models.add(name=shares[0].model)
    if not (given := _by_model(draft, shares)):
        return
    for at, share in given.items():
        models[at].demand_share = share.amount
        draft.addresses[f"line.models[{at}]"] = share.address
    note(f"Demand: {listed(f'{model.name} {model.demand_share:g}' for model in models)}")


def set_other_demands(draft: Draft, mixes: Sequence[Mapping[str, float]]) -> None:
    """They replace the line's own."""
    del draft.line.other_demands[:]
    address = Address("--also-demand")
    for mix in [mixes] if isinstance(mixes, Mapping) else mixes:
        if not mix:
            draft.problems.add("a mix names no model", address)
        elif given := _by_model(draft, [Share(model, amount, address) for model, amount in mix.items()]):
            draft.addresses[f"line.other_demands[{len(draft.line.other_demands)}]"] = address
            draft.line.other_demands.add(shares={draft.line.models[at].name: one.amount for at, one in given.items()})


def _by_model(draft: Draft, shares: list[Share]) -> dict[int, Share]:
    """Empty unless every model has one."""
    names, given = [model.name for model in draft.line.models], dict[int, Share]()
    for share in shares:
        spellings = (fold(share.model), fold(share.model.rpartition(" ")[2]))
        found = [at for at, name in enumerate(names) if name == share.model]
        found = found or [at for spelling in spellings for at, name in enumerate(names) if fold(name) == spelling]
        if not found:
            remedy = f"choose from {listed(names)}" if names else "give each model a time column, such as 'time:EV'"
            draft.problems.add(f"the line has no model {share.model}: {remedy}", share.address)
        elif given.setdefault(found[0], share) is not share:
            draft.problems.add(f"model {share.model} has two demands: keep one", share.address)
    if missing := [name for at, name in enumerate(names) if at not in given]:
        text = f"there is no demand for {listed(missing)}: give one for every model, even if it is 0"
        draft.problems.add(text, Address(shares[0].address.table))
        return {}
    return given
