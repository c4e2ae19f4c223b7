"""One row's cells to the stored form of their fields."""

import re
from dataclasses import dataclass, field
from typing import Any

from sizing.engine.inputs.case import spread_saturation
from sizing.engine.inputs.entry import FIELDS
from sizing.engine.inputs.tag import spread_designation
from sizing.engine.refusal import Ambiguous, BadValue, Problem
from sizing.engine.valve_list import Row
from sizing.lists.files.answers import IGNORE, Question
from sizing.lists.files.asking import Asking
from sizing.lists.files.body import is_complete
from sizing.lists.files.cells import Cell, Cells, Edited, is_blank, is_struck, text_of
from sizing.lists.files.headings.meanings import TICKED
from sizing.lists.files.headings.suspects import is_margin
from sizing.lists.files.headings.words import words
from sizing.lists.files.table import Column, Table

from .cell import CellReader, Unsettled
from .combining import (
    Share,
    applies,
    combine,
    covers_total,
    is_own_scenario,
    is_stand_in,
    settle_flows,
    share_of_set,
    staged_pressures,
)
from .everyday import everyday, state_word, without_note
from .parts import split_parts
from .sizes import read_sizes

_ZERO = re.compile(r"\s*0(?:[.,]0*)?(?: ?[A-Za-z%°][^\n]{0,12})?\s*")
_NAMES = ("tag", "case", "fluid")
_OF_STATE = ("phase", "temperature", "quality", "fluid")
_NEEDED = ("set_pressure", "quantity", "flow", "molecular_weight", "k", "z", "density", "specific_gravity")
_NO_VALUE = "0 cannot be meant here, and was read as blank."
_MOST_REREADINGS = 4


@dataclass
class _Progress:
    """A row while it is read. What depends on its other cells waits here."""

    row: Row
    number: int  # in its sheet
    sources: dict[str, Column] = field(default_factory=dict)
    shares: dict[str, list[tuple[Column, Share]]] = field(default_factory=dict)
    refused: list[tuple[Column, str, str, BadValue]] = field(default_factory=list)  # with the field and the text


class RowReader:
    def __init__(self, table: Table, cells: CellReader, asking: Asking) -> None:
        self.table, self.cells, self.asking = table, cells, asking
        self.fields = table.vocabulary.fields
        self.of_valves = self.fields is FIELDS
        self.columns = {column.index: column for column in table.columns if column.field or column.candidates}
        self.beside = {column.units_for: column.index for column in table.columns if column.units_for is not None}
        given = [name for c in table.columns if c.role not in TICKED for name in c.parts or [c.field] if name]
        self.blank = {} if table.sheet.records else dict.fromkeys(given, "")
        self.by_hand = self.of_valves and not is_complete(table)

    def read(self, row: Row, number: int, cells: Cells) -> None:
        """Fills the empty `row` from the cells of the sheet's row `number`."""
        row.values.update(self.blank)
        progress = _Progress(row, number)
        typed = self._typed(progress, cells)
        state = {name: text_of(cell) for _, name, cell in typed if name in _OF_STATE and not is_struck(cell)}
        if "temperature" in state and state["temperature"][:1] in ("s", "S"):
            state["temperature"] = state_word(state["temperature"])
        saturation = {name: text for name, text in spread_saturation(state).items() if text != state.get(name)}
        for column, name, cell in typed:
            self._take(progress, column, name, saturation.pop(name, cell), self._unit(column, cells))
        row.values.update(saturation)
        if row.values.get("orifice"):
            self._read_connections(progress, cells)
        self._settle(progress)
        for index, cell in cells.items():
            if (unknown := self.columns.get(index)) and not unknown.field and not is_blank(cell):
                self._ask_field(row, unknown, cell)

    def _typed(self, progress: _Progress, cells: Cells) -> list[tuple[Column, str, Cell]]:
        typed: list[tuple[Column, str, Cell]] = []
        for index, cell in cells.items():
            if not (column := self.columns.get(index)) or not column.field:
                continue
            if isinstance(cell, Edited):
                self._note(progress, column, "read without the text that is struck out.")
            if not column.parts or not isinstance(cell, str | float):
                typed.append((column, column.field, cell))
                continue
            try:
                parts = split_parts(column.parts, text_of(cell))
                typed += [(column, name, text if isinstance(cell, str) else cell) for name, text in parts.items()]
            except BadValue as error:
                self._refuse(progress, column, column.field, error)
        return typed

    def _unit(self, column: Column, cells: Cells) -> str:
        beside = cells.get(self.beside[column.index]) if column.index in self.beside else None
        return self.cells.units[column.index] if beside is None or is_blank(beside) else text_of(beside).strip()[:40]

    def _take(self, progress: _Progress, column: Column, name: str, cell: Cell, unit: str, depth: int = 0) -> None:
        if column.role in TICKED and isinstance(cell, str | float):
            self._store(progress, column, name, "" if is_blank(cell) else text_of(cell).strip()[:100])
            return
        if name in _NAMES and self.by_hand and isinstance(cell, str) and len(cell) < 200:
            cell = without_note(cell.strip())
        try:
            stored, notice = self.cells.clean(self.fields[name], column, cell, unit)
        except Unsettled as open_point:
            self.asking.ask(progress.row, name, open_point.question)
        except BadValue as error:
            self._take_otherwise(progress, column, name, cell, unit, depth, error)
        else:
            self._store(progress, column, name, stored)
            if notice:
                self._note(progress, column, notice)

    def _take_otherwise(
        self, progress: _Progress, column: Column, name: str, cell: Cell, unit: str, depth: int, error: BadValue
    ) -> None:
        said = None
        if self.of_valves and isinstance(cell, str) and depth < _MOST_REREADINGS and not self.cells.is_error(cell):
            said = everyday(self.fields[name], cell, unit, self.cells.mark(column, cell))
        if said:
            for other, text in said.values.items():
                of_its_kind = self.fields[other].kinds == self.fields[name].kinds and self.fields[other].numeric
                self._take(progress, column, other, self.cells.like(cell, text), unit * of_its_kind, depth + 1)
            if said.notice:
                self._note(progress, column, said.notice)
        elif is_struck(cell):
            if name == "tag":  # so that the tag's other cases are not sized without this one
                self._store(progress, column, name, " ".join(text_of(cell).split())[:40])
            self._refuse(progress, column, name, error)
        else:
            progress.refused.append((column, name, text_of(cell), error))

    def _store(self, progress: _Progress, column: Column, name: str, stored: str) -> None:
        values, sources = progress.row.values, progress.sources
        if column.role and name == column.field:
            if stored:
                progress.shares.setdefault(name, []).append((column, Share(column.role, stored)))
        elif not values.get(name):
            values[name], sources[name] = stored, column
        elif stored and stored != values[name]:
            message = (
                f"The columns “{sources[name].header}” and “{column.header}” both give {name}, and they differ. "
                "Leave one of them out."
            )
            self.asking.ask(progress.row, name, Question("field", column.header, message, [IGNORE]))

    def _settle(self, progress: _Progress) -> None:
        values = progress.row.values
        self._settle_flows(progress)
        for name in progress.shares:
            columns, shares = zip(*progress.shares[name], strict=True)
            try:
                if notice := combine(name, shares, values):
                    self._note(progress, columns[0], notice)
            except BadValue as error:
                self._refuse(progress, columns[0], name, error)
        for column, name, text, fault in progress.refused:
            if not (self.of_valves and self._fits_its_row(progress, column, name, text)):
                self._refuse(progress, column, name, fault)
        for name, column in progress.sources.items() if self.by_hand else ():
            if (values[name] == "0" or values[name].startswith("0 ")) and is_stand_in(name, values):
                values[name] = ""
                if name in ("temperature", "mawp"):
                    self._note(progress, column, _NO_VALUE)

    def _settle_flows(self, progress: _Progress) -> None:
        values = progress.row.values
        name = next((name for name in ("gas_flow", "liquid_flow") if values.get(name)), "")
        if name and self.by_hand:
            column = progress.sources[name]
            try:
                if notice := settle_flows(
                    values, "steam" in words(column.header) and "gas" not in words(column.header)
                ):
                    self._note(progress, column, notice)
            except BadValue as error:
                self._refuse(progress, column, name, error)

    def _fits_its_row(self, progress: _Progress, column: Column, name: str, text: str) -> bool:
        """Reads a cell that is no value by itself, where the rest of its row says what it means."""
        values, notice = progress.row.values, ""
        if _ZERO.fullmatch(text):
            if not applies(name, values):
                return True
            notice = "" if name in _NEEDED else _NO_VALUE
        elif name == "built_up_back_pressure" and (share := re.fullmatch(r"([0-9.,]{1,6}) ?%", text.strip())):
            values[name] = share_of_set(share[1], values)
            notice = "read as a share of the set pressure." if values[name] else ""
        elif name == "scenario" and self.by_hand and is_own_scenario(text, values):
            values |= {"scenario": "other", "case": values.get("case") or FIELDS["case"].clean(text)}
            notice = "not a listed scenario, so read as “Other”, with no fire allowance and no computed flow."
        elif name == "set_pressure" and (staged := staged_pressures(text, self.cells.mark(column, text), values)):
            values |= staged
            notice = "read as the set pressures of the first device and of the further ones."
        if notice:
            self._note(progress, column, notice)
        return bool(notice)

    def _refuse(self, progress: _Progress, column: Column, name: str, error: BadValue) -> None:
        if isinstance(error, Ambiguous):
            topic: Any = error.topic
            self.asking.ask(progress.row, name, Question(topic, column.header, str(error), list(error.options)))
        else:
            sheet = self.table.sheet
            where = "" if sheet.records else f" (cell {sheet.address(progress.number, column.index)})"
            progress.row.problems.append(Problem(name if name in column.parts else column.field, f"{error}{where}"))

    def _note(self, progress: _Progress, column: Column, notice: str) -> None:
        self.asking.note(self.table.sheet.address(progress.number, column.index), notice)

    def _ask_field(self, row: Row, column: Column, cell: Cell) -> None:
        if self.of_valves and words(column.header) >= {"total", "back", "pressure"}:
            mark = self.cells.mark(column, cell)
            if covers_total(text_of(cell), self.cells.units[column.index], mark, row.values):
                return
        names = column.candidates[:-1]
        message = f"“{column.header}” is not a field's name, and the sizing may depend on it."
        if is_margin(column.header) and "flow" not in names:
            message = f"“{column.header}” is not applied to the flows. See that they include it, then leave it out."
        elif names:
            message += f" Is it {' or '.join(names)}?"
        question = Question("field", column.header, message, list(column.candidates))
        self.asking.ask(row, names[0] if names and not self.table.sheet.records else column.header, question)

    def _read_connections(self, progress: _Progress, cells: Cells) -> None:
        values, column = progress.row.values, progress.sources["orifice"]
        text = " ".join(text_of(cells[column.index]).split())
        sizes = spread_designation({"orifice": text})
        for name in sizes.keys() & self.fields.keys():
            if not values.get(name):
                try:
                    values[name] = self.fields[name].clean(sizes[name])
                except BadValue as error:
                    self._refuse(progress, column, name, error)
        # Only a disk is sized by its bore. For a valve, 2 x 3 in is its connections, and 3 in its inlet.
        if self.by_hand and values["orifice"].endswith(" in") and _is_valve(values, column):
            bore = values["orifice"]
            for name, size in (
                read_sizes(text) or ({} if "+" in bore else {"orifice": "", "inlet_size": bore})
            ).items():
                values[name] = size if name == "orifice" else values.get(name) or size


def _is_valve(values: dict[str, str], column: Column) -> bool:
    if device := values.get("device"):
        return device != "rupture_disk"
    # The list may only be updating a disk that the project holds.
    return bool(re.search(r"(?i)[SRZ]V", values.get("tag", ""))) and not words(column.header) & {"orifice", "installed"}
