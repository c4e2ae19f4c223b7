"""A table: its sheet, its header, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from sizing.engine.inputs.field import Field, visible
from sizing.engine.units.numbers import shorten

from .answers import IGNORE, Answers, Question
from .cells import Sheet, column_letter, is_blank, is_struck, text_of
from .headings.headers import Header, Heading, holds_number
from .headings.meanings import FLOWS, TICKED
from .headings.names import Fields, Vocabulary, splits, takes_unit, unit_in
from .headings.scales import without_scale
from .headings.suspects import changes_result, is_margin, suspects
from .headings.words import tidy
from .limits import MOST_COLUMNS, too_large

_SAMPLES = 5
_MOST_TOLD = 12  # different entries, to tell what a column holds


@dataclass
class Column:
    index: int
    header: str  # unique in its table: the key of Answers
    samples: list[str]
    letter: str  # in a form, the address of its label
    guess: str = ""  # the field that the header names
    field: str = ""  # that it is read into, after the answers; "" for none
    header_unit: str = ""
    units_for: int | None = None  # the index of the column to its left, if it holds that one's unit row by row
    candidates: Sequence[str] = ()  # the options, while it is open which field it holds
    parts: tuple[str, ...] = ()  # as in a Match
    role: str = ""


@dataclass
class Table:
    sheet: Sheet
    header: Header
    columns: list[Column]
    vocabulary: Vocabulary
    key: str
    questions: list[Question]  # about the whole table
    further: list["Table"] = field(default_factory=list)  # of the same list, such as its other sheets
    notices: list[str] = field(default_factory=list)  # about the whole file

    @property
    def all_columns(self) -> list[Column]:
        """With those of the further tables, each header once: an answer holds for all that have it."""
        columns: dict[str, Column] = {}
        for column in (column for table in (self, *self.further) for column in table.columns):
            if column.header not in columns or (column.samples and not columns[column.header].samples):
                columns[column.header] = column
        return list(columns.values())

    @property
    def body(self) -> list[int]:
        return sorted(number for number in self.sheet.rows if number > self.header.rows[-1])


def _samples(table: Table) -> dict[int, list[str]]:
    samples: dict[int, list[str]] = {index: [] for index in table.header.headings}
    for number in table.body:
        for index, cell in table.sheet.rows[number].items():
            found = samples.setdefault(index, [])
            if len(found) < _SAMPLES and not is_blank(cell) and not is_struck(cell):
                found.append(shorten(visible(text_of(cell)), 60))
    if len(samples) > MOST_COLUMNS:
        raise too_large(f"{MOST_COLUMNS} columns")
    return samples


def read_columns(table: Table, answers: Answers) -> list[Column]:
    fields, headings = table.vocabulary.fields, table.header.headings
    columns: dict[str, Column] = {}
    for index, samples in sorted(_samples(table).items()):
        heading = headings.get(index, Heading("", None))
        if not heading.text and not samples:
            continue
        letter = table.sheet.address(table.header.main, index) if table.sheet.main_row else column_letter(index)
        text = shorten(heading.text, 200) or f"Column {letter}"
        while text in columns:
            text += f" ({'cell' if table.sheet.main_row else 'column'} {letter})"
        column = columns[text] = Column(index, text, samples, letter, heading.match.field if heading.match else "")
        column.guess = column.guess or _connection(heading.text, samples, fields)
        answer = answers.fields.get(text, "")
        column.field = "" if answer == IGNORE else answer if answer in fields else column.guess
        if heading.match and column.field == column.guess:
            column.header_unit, column.parts, column.role = heading.match[1:]
        else:
            column.header_unit = _stated_unit(tidy(without_scale(heading.text[:150])), table, column.field)

    taken: set[str] = set()
    for column in sorted(columns.values(), key=lambda column: column.header not in answers.fields):
        # Of two descriptive columns, such as Service and Description, the second is listed as unused.
        if column.field and column.field in taken and not changes_result(fields[column.field]):
            column.field = ""
        taken.update(() if column.role in TICKED else column.parts or [column.field])
    taken |= {"flow"} if taken.intersection(FLOWS) else set()
    for left, column in zip([None, *columns.values()], columns.values(), strict=False):
        if column.field or column.guess or answers.fields.get(column.header) == IGNORE:
            continue
        if left and left.field and _holds_units(column, fields[left.field]):
            column.units_for = left.index
        else:
            column.candidates = _candidates(table, column, taken)
    return list(columns.values())


def _connection(header: str, samples: list[str], fields: Fields) -> str:
    """Under "Inlet", a register gives a size as often as a line number."""
    side = re.fullmatch(r"(?i)(inlet|outlet)(?: conn\w*\.?| flange)?(?: ?[(\[](?:in|inch|nps|dn|mm)[)\]])?", header)
    sizes = samples and all(
        re.fullmatch(r"(?i)(?:dn|nps)? ?[0-9½¾][0-9 ./½¾-]{0,5}(?:[\"”]| ?in| ?mm)?(?:[ -]+[0-9]{3,4} ?#.{0,4})?", s)
        for s in samples
    )
    name = f"{side[1].lower()}_size" if side and sizes else ""
    return name if name in fields else ""


def _holds_units(column: Column, field: Field[Any]) -> bool:
    titled = re.search(r"(?i)unit|uom|^column ", column.header)
    return bool(titled) and any(takes_unit(field, sample) for sample in column.samples)


def _stated_unit(header: str, table: Table, name: str) -> str:
    suited = [unit for _, unit in splits(header) if name and takes_unit(table.vocabulary.fields[name], unit)]
    # With a scale that is not understood, the unit alone would misread every row, so it is asked for.
    if re.search(r"(?i)10(?:00|[\^³⁶e])|'000|thousand|million", header):
        return ""
    return suited[-1] if suited else unit_in(header)


def _entries(table: Table, column: Column) -> list[str]:
    """The first rows may all hold a 0, or the same word."""
    found = dict.fromkeys(column.samples)
    for number, cells in islice(table.sheet.rows.items(), 2000) if found else ():
        cell = cells.get(column.index)
        if number > table.header.rows[-1] and not is_blank(cell) and not is_struck(cell):
            found[shorten(visible(text_of(cell)[:100]), 60)] = None
            if len(found) >= _MOST_TOLD:
                break
    return list(found)


def _candidates(table: Table, column: Column, taken: set[str]) -> list[str]:
    heading = table.header.headings.get(column.index, Heading("", None))
    found = list(heading.rivals) or suspects(heading.text, _entries(table, column), table.vocabulary, taken)
    # A JSON key is meant as a field, and numbers under no header have probably lost theirs.
    lost = not heading.text and column.index > min(table.header.headings) and any(map(holds_number, column.samples))
    margin = "flow" in taken and is_margin(heading.text) and re.search("[0-9]", "".join(_entries(table, column)))
    return [*found, IGNORE] if found or lost or margin or table.sheet.records else []
