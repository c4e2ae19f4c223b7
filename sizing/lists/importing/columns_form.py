"""The menus on an import's page of columns. Each open question stands at its column."""

from dataclasses import dataclass, field

from django.utils.html import format_html
from django.utils.safestring import SafeString

from sizing.engine.inputs.entry import FIELDS
from sizing.engine.units.quantity import find_unit
from sizing.lists import IGNORE, Answers, Question
from sizing.lists.files.answers import ABOVE, ALL_SHEETS, REFUSE
from sizing.lists.files.headings.suspects import is_margin
from sizing.lists.importing.fixes import key_of
from sizing.lists.importing.survey import ENCODINGS, SeenColumn, Survey
from sizing.pages.menus import field_labels, field_options, menu_options

_CHOOSE = {"": "Choose…"}
_MARKS = {".": "Decimal point: 2,675 is 2675", ",": "Decimal comma: 2.675 is 2675"}
_BLANK_TAGS = {ABOVE: "Further cases of the tag above", REFUSE: "Errors"}


@dataclass(frozen=True)
class Menu:
    name: str
    label: str
    options: SafeString
    question: Question | None = None
    remembered: bool = False
    stored: str = ""  # the answer as it stands, which is not yet one that is only offered


@dataclass
class ColumnRow:
    column: SeenColumn
    field_menu: Menu
    menus: list[Menu] = field(default_factory=list)  # of its unit, decimal mark and scale

    @property
    def is_margin(self) -> bool:
        return is_margin(self.column.header)

    @property
    def questions(self) -> list[Question]:
        return [menu.question for menu in (self.field_menu, *self.menus) if menu.question]


class ColumnsForm:
    def __init__(self, survey: Survey, answers: Answers, remembered: Answers) -> None:
        self.survey, self.answers, self.remembered = survey, answers, remembered
        self.asked: dict[tuple[str, str], Question] = {
            (q.topic, q.column): q for q in survey.questions if q.options != ["tag"]
        }
        self._all_fields: dict[str, SafeString] = {}
        rows = [ColumnRow(column, self._field_menu(column), self._number_menus(column)) for column in survey.columns]
        self.open = [row for row in rows if row.questions]
        self.filled = [row for row in rows if row.column.samples and not row.questions]
        self.empty = [row for row in rows if not row.column.samples and not row.questions]

    def file_menus(self) -> list[Menu]:
        survey, menus = self.survey, []
        if len(survey.sheets) > 1:
            question = self.asked.get(("sheet", ""))
            choices = (_CHOOSE if question else {}) | {ALL_SHEETS: "All that hold a list"}
            choices |= {name: name for name in survey.sheets}
            chosen = self.remembered.sheet if question else survey.sheet_choice
            offered = bool(question and chosen) and chosen in choices
            menus.append(
                Menu("sheet", "Sheet", menu_options(choices, chosen), question, offered, "" if question else chosen)
            )
        for question in survey.questions:
            if question.options == ["tag"]:
                choices = _CHOOSE | {column.key: f"{column.letter}: {column.header}" for column in survey.columns}
                menus.append(Menu("tag-column", "Column of tag numbers", menu_options(choices, ""), question))
        if (question := self.asked.get(("blank_tags", ""))) or self.answers.blank_tags:
            options = menu_options(_CHOOSE | _BLANK_TAGS, self.answers.blank_tags)
            menus.append(
                Menu("blank_tags", "Rows with no tag number are", options, question, stored=self.answers.blank_tags)
            )
        if survey.encoding_guessed or self.answers.encoding:
            choices = {"": "As guessed"} | {name: f"{label} ({name})" for name, label in ENCODINGS.items()}
            menus.append(
                Menu(
                    "encoding",
                    "Text encoding",
                    menu_options(choices, self.answers.encoding),
                    stored=self.answers.encoding,
                )
            )
        return menus

    def sheet_ticks(self) -> list[tuple[str, str, bool]]:
        """For each sheet that can be left out: its control, its name and whether it is."""
        question, skipped = self.asked.get(("sheet", "")), self.answers.skipped_sheets
        names = {*(question.options if question else self.survey.sheets_read), *skipped}
        ticks = [(f"skip-{key_of(name)}", name, name in skipped) for name in self.survey.sheets if name in names]
        return ticks if len(ticks) > 2 or skipped else []

    def _field_menu(self, column: SeenColumn) -> Menu:
        question, chosen = self.asked.get(("field", column.header)), column.choice
        first = {} if chosen else {"": "Unit of the column to its left"} if column.holds_units else _CHOOSE
        likely = question.options if question else [] if column.samples else [chosen]
        options = menu_options(first | field_labels(likely) | {IGNORE: "Not used"}, chosen)
        if column.samples:
            if chosen not in self._all_fields:
                self._all_fields[chosen] = field_options(FIELDS, chosen)
            options = format_html("{}{}", options, self._all_fields[chosen])
        remembered = self.remembered.fields.get(column.header) == self.answers.fields.get(column.header) == chosen
        return Menu(f"field-{column.key}", f"Field of {column.header}", options, question, remembered, chosen)

    def _number_menus(self, column: SeenColumn) -> list[Menu]:
        if not column.field or not column.samples:
            return []
        units = {name: unit.label for kind in FIELDS[column.field].kinds for name, unit in kind.units.items()}
        known = find_unit(column.header_unit, FIELDS[column.field].kinds)
        stated = known[0].label if known else column.header_unit
        unstated = {"": f"{stated}, as in the file" if stated else "As in the file's cells"}
        menus = [self._menu("unit", column, "Unit", unstated, units)] if units else []
        if ("decimal", column.header) in self.asked or column.header in self.answers.decimals:
            menus.append(self._menu("decimal", column, "Decimal mark", {"": "As the file shows"}, _MARKS))
        question, given = self.asked.get(("scale", column.header)), self.answers.scales.get(column.header)
        if question or given:
            factors = [*(question.options if question else ["1000", "1"]), *filter(None, [given])]
            choices = {factor: "As shown" if factor == "1" else f"Multiplied by {factor}" for factor in factors}
            menus.append(self._menu("scale", column, "Scale", {"": "As the file says"}, choices))
        return menus

    def _menu(self, topic: str, column: SeenColumn, label: str, blank: dict[str, str], choices: dict[str, str]) -> Menu:
        chosen, last = (getattr(given, f"{topic}s").get(column.header, "") for given in (self.answers, self.remembered))
        question = self.asked.get((topic, column.header))
        if question:
            blank, choices = _CHOOSE, {k: v for k, v in choices.items() if k in question.options or k == chosen}
        offered = bool(question) and not chosen and last in choices
        options = menu_options(blank | choices, last if offered else chosen)
        return Menu(f"{topic}-{column.key}", f"{label} of {column.header}", options, question, offered, chosen)
