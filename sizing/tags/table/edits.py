"""What was typed into the table's cells, laid over the stored tags."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Annotated

from django.db.models import QuerySet
from pydantic import AfterValidator, BaseModel, Field, TypeAdapter, ValidationError

from sizing.engine.inputs.case import spread_saturation
from sizing.engine.inputs.field import visible
from sizing.engine.inputs.situation import Situation
from sizing.engine.inputs.tag import TagInput, spread_designation
from sizing.engine.refusal import BadValue, Refusal
from sizing.entries.drafts import Draft, Surroundings, fluids_of
from sizing.entries.stored_results import with_cases
from sizing.models import Equipment, MaterialPreset, Project, Tag
from sizing.stored_inputs import CASE_FIELDS, MATERIAL_FIELDS
from sizing.tags.references import check_fluids, new_equipment
from sizing.tags.table.grid import COLUMNS, shown
from sizing.writes import NotAllowed

MOST_EDITS = 15_000
Id = Annotated[int, Field(ge=0, lt=2**63)]
Typed = Annotated[str, AfterValidator(visible)]


class Edit(BaseModel):
    tag: Id
    version: Id  # of the tag, when the cell was first typed in
    case: Id = 0
    name: str
    was: Typed = ""  # what the cell showed then
    text: Typed
    unit: Typed = ""  # for a bare number

    @property
    def key(self) -> str:
        return f"{self.tag}/{self.case}/{self.name}"


EDITS = TypeAdapter(Annotated[list[Edit], Field(max_length=MOST_EDITS)])


def read_edits(text: str) -> list[Edit]:
    try:
        edits = EDITS.validate_json(text or "[]")
    except ValidationError as error:
        raise NotAllowed(f"These changes cannot be read. One save takes at most {MOST_EDITS} cells.") from error
    return [edit for edit in edits if edit.name in COLUMNS]


def from_preset(preset: MaterialPreset, tags: QuerySet[Tag]) -> list[Edit]:
    """Its materials, for each tag whose device has those parts."""
    materials = {name: text for name, text in preset.inputs().items() if name in MATERIAL_FIELDS}
    edits = []
    for row in tags.values("pk", "version", "device", "inlet_disk", "outlet_disk", *MATERIAL_FIELDS):
        parts = TagInput.applicable(Situation.of(row, {}))
        edits += [
            Edit(tag=row["pk"], version=row["version"], name=name, was=row[name], text=text)
            for name, text in materials.items()
            if name in parts
        ]
    return edits


@dataclass
class Edited:
    tag: Tag
    draft: Draft
    surroundings: Surroundings
    cells: dict[str, str] = field(default_factory=dict)  # as each was read, by its key
    errors: dict[str, str] = field(default_factory=dict)
    clashes: list[str] = field(default_factory=list)
    outdated: bool = False


def edited(project: Project, edits: Iterable[Edit]) -> Iterator[Edited]:
    """In the register's order. Equipment that nobody has named before comes unsaved."""
    by_tag: dict[int, list[Edit]] = {}
    for edit in edits:
        by_tag.setdefault(edit.tag, []).append(edit)
    fluids, named = fluids_of(project), dict[str, Equipment]()
    for tag in with_cases(project, project.tags.filter(pk__in=by_tag).defer("result").order_by("sort_key")):
        one = Edited(tag, Draft.of(tag), Surroundings(project.display_units, project, tag.equipment, fluids))
        for edit in by_tag[tag.pk]:
            try:
                _apply(one, edit)
                if edit.name == "equipment":
                    equipment = _equipment(project, one.draft.values.get("equipment", ""), named)
                    one.surroundings = Surroundings(project.display_units, project, equipment, fluids)
                if edit.name == "fluid":
                    check_fluids(one.draft, tag.cases.all(), fluids)
            except BadValue as error:
                one.errors[edit.key] = str(error)
            except Refusal as refusal:
                one.errors[edit.key] = refusal.problems[0].message
        yield one


def _apply(one: Edited, edit: Edit) -> None:
    records = (
        {case.id: case.values for case in one.draft.active_cases} if edit.name in CASE_FIELDS else {0: one.draft.values}
    )
    if one.tag.archived or edit.case not in records:
        raise BadValue("This was archived meanwhile. Restore it, or take the change back.")
    values, now = records[edit.case], shown(edit.name, records[edit.case].get(edit.name))
    typed = values | {edit.name: edit.text}
    spread = spread_saturation(typed) if edit.case else spread_designation(typed) if edit.name == "orifice" else typed
    changed = {name: text for name, text in spread.items() if name == edit.name or text != values.get(name)}
    values |= {name: COLUMNS[name].clean(text, edit.unit * (name == edit.name)) for name, text in changed.items()}
    one.cells[edit.key] = shown(edit.name, values[edit.name])
    one.outdated |= edit.version != one.tag.version
    if edit.version != one.tag.version and now not in (edit.was, one.cells[edit.key]):
        one.clashes.append(f"{COLUMNS[edit.name].label} to {now or 'blank'}")


def _equipment(project: Project, name: str, named: dict[str, Equipment]) -> Equipment | None:
    if name and name.casefold() not in named:
        found = project.equipment.filter(name__iexact=name).first()
        if found and found.archived:
            raise BadValue(f"{found} is archived. Restore it, or name other equipment.")
        named[name.casefold()] = found or new_equipment(project, name)
    return named.get(name.casefold())
