"""Telling a table's data from the footnotes, totals and repeated headers among it."""

import re
from bisect import bisect_left, bisect_right

from sizing.engine.inputs.field import Text, visible
from sizing.engine.inputs.tag import TagInput
from sizing.engine.refusal import BadValue
from sizing.engine.units.kinds import spelling_key
from sizing.engine.units.numbers import shorten

from .cells import Cells, Unreadable, is_blank, is_struck, text_of
from .headings.headers import fields_named, holds_number
from .headings.names import is_unit, takes_unit
from .headings.suspects import changes_result
from .limits import MOST_ROWS, Budget, FileRefused, too_many_rows
from .table import Table
from .tags import is_tag_like, tag_key

_TOTAL = re.compile(r"(?i)\s*(?:(?:sub|grand)[ -]?)?(?:totals?|sum|summe)\s*:?\s*")
_TITLE_ROWS = 20
_STATED_UNIT = re.compile(r"(?:\b[Ii][Nn]\s+|^[*†]+\s*=?\s*)([^\s,;()]{3,12}?)[.,;)]*(?=\s|$)")


def is_complete(table: Table) -> bool:
    """JSON, and a list with a column for every field, were written by a program: each row is data."""
    return table.sheet.records or len(table.header.fields) == len(table.vocabulary.fields) > 50


def data_rows(table: Table) -> tuple[dict[int, Cells], list[str]]:
    """The rows of data with merged cells filled in, and a notice for each other row that holds text."""
    numbers, sheet = table.body, table.sheet
    merged = _merged(table, numbers)
    used = {column.index for column in table.columns if column.field or column.candidates}
    fields = {column.index: table.vocabulary.fields[column.field] for column in table.columns if column.field}
    numeric = [index for index, field in fields.items() if field.numeric]
    keys = [column.index for column in table.columns if column.field == table.key]
    header_rows = [sheet.rows[number] for number in table.header.rows]
    complete = is_complete(table)
    rows, notices = {}, []
    for number in range(max(table.header.rows[0] - _TITLE_ROWS, 0), table.header.rows[0]):
        _refuse_other_unit(table, number)
    for number in numbers:
        own = sheet.rows[number]
        if all(is_blank(cell) or index not in used for index, cell in own.items()):
            if not any(is_blank(cell) or holds_number(cell) for cell in own.values()):
                _refuse_other_unit(table, number)
                notices.append(_skipped(number, own))
            continue
        cells = merged[number] | own if number in merged else own
        key = text_of(cells.get(keys[0])).strip() if keys else ""
        if complete or sheet.main_row or _has_struck(own):
            is_data = True
        elif any(holds_number(own.get(index)) for index in numeric):
            is_data = not (
                _TOTAL.fullmatch(key) or (not key and any(_TOTAL.fullmatch(text_of(c)) for c in own.values()))
            )
        elif own in header_rows:
            continue
        else:
            if not (is_data := is_tag_like(key)):
                _refuse_second_header(table, number, numeric, has_key=bool(key))
                is_data = _has_values(table, own, used)
        if is_data:
            rows[number] = cells
        else:
            _refuse_other_unit(table, number)
            notices.append(_skipped(number, own))
    if len(rows) > MOST_ROWS:
        raise too_many_rows()
    struck = _struck_rows(table, rows)
    for number in struck:
        text = _excerpt(rows.pop(number))
        notices.insert(
            0, f"{sheet.record_names.get(number) or f'Row {number}'} is struck out, and was left out: “{text}”."
        )
    return rows, notices


def _has_struck(cells: Cells) -> bool:
    return Unreadable in map(type, cells.values()) and any(map(is_struck, cells.values()))


def _struck_rows(table: Table, rows: dict[int, Cells]) -> list[int]:
    """The rows whose inputs are all struck out, but for tag-level ones that another row of the tag repeats."""
    marked = [number for number, cells in rows.items() if _has_struck(cells)]
    if not marked:
        return []
    fields = table.vocabulary.fields
    inputs = {c.index: c.field for c in table.columns if c.field and changes_result(fields[c.field])}
    key = next((index for index, name in inputs.items() if name == table.key), -1)

    def said(cells: Cells) -> set[tuple[str, int, str]]:
        tag = tag_key(text_of(cells.get(key))[:60])
        filled = (index for index, cell in cells.items() if index in inputs and not is_blank(cell))
        return {(tag, index, text_of(cells[index])) for index in filled if not is_struck(cells[index])}

    elsewhere = {
        item
        for number in rows.keys() - set(marked)
        for item in said(rows[number])
        if inputs[item[1]] in TagInput.fields
    }
    return [
        number
        for number in marked
        if not (left := said(rows[number]))
        or (left <= elsewhere and sum(is_struck(rows[number].get(index)) for index in inputs) > 1)
    ]


def _excerpt(cells: Cells) -> str:
    return shorten(" ".join(visible(" ".join(text_of(cell)[:80] for cell in cells.values())).split()), 70)


def _skipped(number: int, cells: Cells) -> str:
    return f"Row {number} was taken for a note or a heading and left out: “{_excerpt(cells)}”."


def _has_values(table: Table, cells: Cells, used: set[int]) -> bool:
    """Whether a row with no number and no usual tag is still an attempt at a case."""
    filled = {index for index in cells.keys() & used if not is_blank(cells[index])}
    if len(filled) > 3 or any(isinstance(cells[index], Unreadable) for index in filled):
        return True
    for column in table.columns:
        if column.index not in filled or not column.field:
            continue
        field = table.vocabulary.fields[column.field]
        if column.field == "case" and column is not table.columns[0]:
            return True
        try:
            if not isinstance(field, Text) and field.clean(text_of(cells[column.index])):
                return True
        except BadValue:
            if field.numeric and len(filled) > 1:
                return True
    return False


def _refuse_second_header(table: Table, number: int, numeric: list[int], has_key: bool) -> None:
    """Rows under other headers or other units would be read by the first ones."""
    cells = table.sheet.rows[number]
    named = fields_named(cells, table.vocabulary) if len(cells) > 2 else set()
    stated = {column.index: spelling_key(column.header_unit) for column in table.columns}
    # "- barg" and "Atm" are values, and so is a unit that only repeats its column's.
    texts = {index: text for index in numeric if not (text := text_of(cells.get(index)).strip()).startswith(("-", "_"))}
    units = [i for i, text in texts.items() if is_unit(text) and spelling_key(text) not in (stated[i], "atm")]
    if (table.key in named and len(named) > 2) or (units and (not has_key or len(units) > 1)):
        raise FileRefused(
            f"Row {number} starts a second table, with other headers or units than row {table.header.main}. "
            "Give each table a sheet or a file of its own."
        )


def _refuse_other_unit(table: Table, number: int) -> None:
    """A title, heading or footnote such as “flows in lb/h”, which the headers' own units would overrule unseen."""
    texts = (text_of(cell)[:300].strip() for cell in table.sheet.rows.get(number, {}).values())
    for unit in (unit for text in texts for unit in _STATED_UNIT.findall(text)):
        key, fields = spelling_key(unit), table.vocabulary.fields
        columns = [c for c in table.columns if c.field and c.header_unit and fields[c.field].kinds]
        alike = [column for column in columns if takes_unit(fields[column.field], unit)]
        if alike and key != "atm" and not any(spelling_key(column.header_unit).startswith(key) for column in alike):
            raise FileRefused(
                f"Row {number} speaks of {unit}, but the column “{alike[0].header}” is in {alike[0].header_unit}. "
                "Type the unit in each cell that differs, and delete that remark."
            )


def _merged(table: Table, numbers: list[int]) -> dict[int, Cells]:
    """What merged cells show in the rows and columns that they cover."""
    filled: dict[int, Cells] = {}
    indexes = [column.index for column in table.columns]
    budget = Budget()
    for merge in table.sheet.merges:
        cell = table.sheet.rows.get(merge.top, {}).get(merge.left)
        if cell is not None and merge.top > table.header.rows[-1]:
            covered = indexes[bisect_left(indexes, merge.left) : bisect_right(indexes, merge.right)]
            for number in numbers[bisect_left(numbers, merge.top) : bisect_right(numbers, merge.bottom)]:
                budget.spend(len(covered) + 1, len(covered) * len(text_of(cell)))
                filled.setdefault(number, {}).update(dict.fromkeys(covered, cell))
    return filled
