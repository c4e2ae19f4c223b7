"""Which decimal mark each column uses, so that "2,675" is read only where the file proves how."""

import re
from collections.abc import Collection

from sizing.engine.inputs.field import Number
from sizing.engine.units.numbers import decimal_mark
from sizing.lists.files.answers import Answers
from sizing.lists.files.cells import Cells
from sizing.lists.files.table import Table

UNKNOWN = "?"
LIKE_THOUSANDS = re.compile(r"\s*[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9.,])")


def decimal_marks(table: Table, proven: set[str], answers: Answers) -> dict[int, str]:
    """The `decimal` of Field.clean, by column index."""
    marks = {}
    for column in table.columns:
        answer = answers.decimals.get(column.header, "")
        if len(proven) == 1:
            # An answer remembered from another file must not overrule this one: it is asked again.
            marks[column.index] = UNKNOWN if answer and answer not in proven else min(proven)
        elif answer in (".", ","):
            marks[column.index] = answer
        else:
            # Where commas separate the values, a point is a decimal point.
            plain = not proven and (table.sheet.records or table.sheet.separator == ",")
            marks[column.index] = "" if plain else UNKNOWN
    return marks


def proven_marks(table: Table, rows: Collection[Cells]) -> set[str]:
    proven = set()
    for column in () if table.sheet.records else table.columns:
        field = table.vocabulary.fields.get(column.field)
        if field and field.numeric:
            small = isinstance(field, Number) and field.limits[1] < 1000
            for text in {cell for cells in rows if isinstance(cell := cells.get(column.index), str)}:
                # A ratio such as k has no thousands, so its "1,270" is proof too.
                proven.add(decimal_mark(text[:100]) or (small and next((c for c in text if c in ".,"), "")) or "")
    return proven - {""}
