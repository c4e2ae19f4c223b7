"""The bid form: written for the vendors, and read back once they have filled it in. It needs no database."""

import re
from collections.abc import Sequence
from dataclasses import replace

from datasheets.documents.package import Enquired
from datasheets.stored_inputs import BID_FIELDS, MATERIALS, OFFER_FIELDS, TERMS
from sizing.engine.inputs.entry import FIELDS
from sizing.engine.inputs.situation import VALVES
from sizing.engine.units import kinds
from sizing.engine.units.display import Units
from sizing.lists import FileRefused, Reading, find_table, load, read_table
from sizing.lists.files.cells import text_of
from sizing.lists.files.writing import OutputTable, write_xlsx

GIVEN = ("tag", "quoted_label", "service", "specified")
_OF_THE_WHOLE_BID = ("vendor", *TERMS)
_DISK_COLUMNS = ("net_flow_area", "kr", "disk_material")
_NOTES = (
    "Fill in one row for each tag that you offer, and leave the other rows as they are.",
    "Give the actual area with the certified coefficient, derated by 0.9, as on the certificate. "
    "Do not give the effective area or coefficient of API 520 and API 526.",
    "A liquid case needs the liquid coefficient or a flow factor; a vapor case the vapor coefficient or a slope.",
    "For a balanced valve, give Kb or Kw at the highest back pressure on the sheet.",
    "Give your name, reference, validity and delivery terms once, in any row: they hold for each row that has none.",
    "A blank device, orifice, size or class is taken to be as specified. A blank material counts as not stated.",
    "An area may carry its own unit, such as 0.567 in2. The price is for one device.",
)


def bid_form(caption: str, sheets: Sequence[Enquired], units: Units) -> bytes:
    only_valves = all(sheet.values.get("device", "conventional") in VALVES for sheet in sheets)
    left_out = (*GIVEN, *TERMS, *(_DISK_COLUMNS if only_valves else ()))
    asked = [*_OF_THE_WHOLE_BID, *(name for name in OFFER_FIELDS if name not in left_out)]
    columns = [BID_FIELDS[name] for name in (*GIVEN, *asked)]
    form = OutputTable(
        "Bid form",
        [f"{field.label} ({units.label(kinds.AREA)})" if field.kinds else field.label for field in columns],
        [[sheet.tag, sheet.label, sheet.values.get("service", ""), _specified(sheet)] for sheet in sheets],
        [
            16,
            10,
            36,
            60,
            *(22 if name in ("manufacturer", "model_number", "device", *_OF_THE_WHOLE_BID) else 16 for name in asked),
        ],
        caption,
        formats={index: "@" for index, field in enumerate(columns) if not field.numeric},
        choices={index: list(field.choices.values()) for index, field in enumerate(columns) if field.choices},
        help={index: field.help for index, field in enumerate(columns)},
    )
    return write_xlsx([form, OutputTable("Notes", ["How to fill in the form"], [[note] for note in _NOTES], [150])])


def _specified(sheet: Enquired) -> str:
    values = sheet.values
    parts = [
        sheet.selection,
        FIELDS["device"].shown(values.get("device") or "conventional").lower(),
        f"set at {FIELDS['set_pressure'].shown(values['set_pressure'])}",
        f"{values['spares']} spare" if values.get("spares", "0") != "0" else "",
        values.get(MATERIALS[0], ""),
    ]
    return ", ".join(filter(None, parts))


def read_bid_form(content: bytes) -> Reading:
    """Only the rows that hold an offer. Raises FileRefused."""
    table = find_table(load(content), fields=BID_FIELDS)
    if table.questions:
        raise FileRefused(f"{table.questions[0].message} Use the package's bid form, alone in its file.")
    reading = read_table(table)
    common = {
        name: next(filter(None, (row.values.get(name) for row in reading.rows)), "") for name in _OF_THE_WHOLE_BID
    }
    rows = [
        row._replace(values=row.values | {name: text for name, text in common.items() if not row.values.get(name)})
        for row in reading.rows
        if row.problems or any(text for name, text in row.values.items() if name not in (*GIVEN, *_OF_THE_WHOLE_BID))
    ]
    if not rows:
        raise FileRefused("No row holds an offer. Choose the bid form that the vendor has filled in.")
    notices = list(reading.notices)
    if blank := len(reading.rows) - len(rows):
        notices.append(f"Rows with no offer, which are left out: {blank}.")
    if unused := [f"“{column.header}”" for column in reading.unused if column.samples]:
        notices.append(f"These columns are not part of the bid form, and are left out: {', '.join(unused[:20])}.")
    return replace(reading, rows=rows, notices=notices)


def package_named_in(reading: Reading) -> int | None:
    """The number in the form's caption, if the vendor has left that."""
    table = reading.table
    above = (
        cell for number, cells in table.sheet.rows.items() if number < table.header.main for cell in cells.values()
    )
    found = re.search(r"Bid form for ENQ-([0-9]{1,6}):", " ".join(map(text_of, above)))
    return int(found[1]) if found else None
