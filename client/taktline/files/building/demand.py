"""Reads the models' demand shares, from an option or a sheet."""

from typing import NamedTuple

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.times import Times
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Note, Problems
from taktline.files.detection.table import Table
from taktline.files.line_file import ReadOptions
from taktline.files.words.vocabulary import LISTS, fold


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
        model, address = row.cell(model_column), table.address(row, column)
        try:
            amount = numbers.read(text, "")
        except ValueError:
            amount = 1
            problems.add(f"model {model} has the demand '{text}': write a plain number of 0 or more", address)
        if is_percent and amount and text == row.cell(column):
            problems.add(f"the demand '{text}' lacks the % that others have: write them all alike", address)
        shares.append(Share(model, amount, address))
    if shares:
        note(f"Demand is from {table.label}, column {table.called(column)}.")
    return shares


def set_demand(draft: Draft, shares: list[Share], note: Note) -> None:
    if not shares:
        return
    models = draft.line.models
    if not models and len(shares) == 1:
        models.add(name=shares[0].model)
    names, given = [model.name for model in models], dict[int, Share]()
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
        return
    for at, share in given.items():
        models[at].demand_share = share.amount
        draft.addresses[f"line.models[{at}]"] = share.address
    note(f"Demand: {listed(f'{model.name} {model.demand_share:g}' for model in models)}")
