"""One cell to the stored form of a field, with its column's unit, decimal mark and scale."""

import re
from typing import Any

from sizing.engine.inputs.field import Field, Number, Text
from sizing.engine.refusal import Ambiguous, BadValue
from sizing.engine.units.kinds import GAS_FLOW, spelling_key
from sizing.engine.units.numbers import TIMES_TEN, exact, split_number
from sizing.engine.units.quantity import find_unit
from sizing.lists.files.answers import Answers, Question
from sizing.lists.files.body import is_complete
from sizing.lists.files.cells import (
    DATE,
    Cell,
    Corrected,
    Scaled,
    Unreadable,
    error_value,
    is_blank,
    is_struck,
    text_of,
)
from sizing.lists.files.headings.names import takes_unit
from sizing.lists.files.headings.suspects import changes_result
from sizing.lists.files.table import Column, Table

from .marks import LIKE_THOUSANDS, UNKNOWN
from .scaling import Scaling, has_smaller_unit

_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|##+)")


class Unsettled(Exception):
    def __init__(self, question: Question) -> None:
        self.question = question


def column_unit(column: Column, answers: Answers) -> str:
    """The unit of cells that have none. Standard gas volume, as an answer to m3/h, is for gas rows only."""
    answer = answers.units.get(column.header, "")
    if find_unit(answer, [GAS_FLOW]) and spelling_key(column.header_unit) == "m3/h":
        return column.header_unit
    return answer or column.header_unit


def _too_large_as_thousands(field: Field[Any], text: str, unit: str) -> bool:
    """No pipe is 3068 in wide, so "3.068 in" has one reading."""
    if not LIKE_THOUSANDS.match(text):
        return False
    try:
        field.clean(text, unit, ",")
    except BadValue as error:
        return not isinstance(error, Ambiguous)
    return False


class CellReader:
    def __init__(self, table: Table, answers: Answers, marks: dict[int, str], scales: dict[int, Scaling]) -> None:
        self.answers, self.marks, self.scales = answers, marks, scales
        self.units = {column.index: column_unit(column, answers) for column in table.columns}
        self.typed_errors = not is_complete(table)

    def is_error(self, text: str) -> bool:
        return text[:1] == "#" and self.typed_errors and bool(_ERROR.fullmatch(text))

    def mark(self, column: Column, cell: Cell) -> str:
        """A correction is typed as on any page, whatever marks the file uses."""
        return "" if isinstance(cell, Corrected) else self.marks[column.index] if isinstance(cell, str) else "."

    @staticmethod
    def like(cell: Cell, text: str) -> str:
        return Corrected(text) if isinstance(cell, Corrected) else text

    def clean(self, field: Field[Any], column: Column, cell: Cell, unit: str) -> tuple[str, str]:
        """The stored form, and a notice if the reading needs one. Raises BadValue or Unsettled."""
        if isinstance(cell, str) and self.is_error(cell):
            cell = error_value(cell)
        if isinstance(cell, Unreadable):
            return self._unreadable(field, cell)
        if unit and isinstance(field, Number) and not is_blank(cell) and not takes_unit(field, unit):
            raise BadValue(f"This is a plain number, but its column is in {unit}. Check what the column holds.")
        text, mark, notice = str(text_of(cell)), self.mark(column, cell), ""
        if isinstance(cell, Scaled) and field.numeric and column.index not in self.scales:
            text, notice = self._shown_or_stored(field, column, cell, unit)
        if mark == UNKNOWN and _too_large_as_thousands(field, text, unit):
            mark = "."
        if column.index in self.scales and field.numeric and not is_blank(cell):
            text, mark = self._multiplied(self.scales[column.index], text, mark), "."
        try:
            return field.clean(text, unit, mark), notice
        except Ambiguous as doubt:
            if isinstance(cell, Corrected) and doubt.topic == "decimal":
                raise BadValue(str(doubt)) from None
            raise

    def _unreadable(self, field: Field[Any], cell: Unreadable) -> tuple[str, str]:
        if isinstance(field, Text) and not changes_result(field) and field.name != "equipment":
            if cell.reason == DATE:
                return field.clean(cell.shown), ""
            if is_struck(cell):
                return "", "struck out, and read as blank."
        raise BadValue(cell.reason)

    def _shown_or_stored(self, field: Field[Any], column: Column, cell: Scaled, unit: str) -> tuple[str, str]:
        shown, divisor = cell.stored / cell.divisor, exact(cell.divisor)
        factor = self.answers.scale(column.header)
        if not factor and not has_smaller_unit(field, unit, cell.divisor):
            message = (
                f"Under “{column.header}” the cell format shows {exact(cell.stored)} as {exact(shown)}. "
                f"Is the number as shown to be multiplied by {divisor}, or by 1?"
            )
            raise Unsettled(Question("scale", column.header, message, [divisor, "1"]))
        if factor not in (0, 1):
            return exact(shown * factor), ""
        return exact(shown), f"read as its format shows it, which is the stored number divided by {divisor}."

    def _multiplied(self, scaling: Scaling, text: str, mark: str) -> str:
        if scaling.question:
            raise Unsettled(scaling.question)
        if "/" in text or "\n" in text.strip():  # two values, or a unit of its own
            number, rest = 1.0, text
        else:
            number, rest = split_number(text, mark)
        if (rest or TIMES_TEN.search(text)) and scaling.factor != 1:
            raise BadValue("The column has a scale, so this must be one bare number. Remove the rest.")
        return text if rest else exact(number * scaling.factor)
