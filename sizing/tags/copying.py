"""One tag copied to a list of new numbers."""

import re
from typing import NamedTuple

from django.contrib.auth.models import User

from sizing.engine.inputs.field import visible
from sizing.engine.refusal import Refusal
from sizing.entries.drafts import CaseDraft, Draft
from sizing.equipment.checklist import answers_of, copy_reasons
from sizing.models import Equipment, Tag
from sizing.pages.common import seal
from sizing.projects.saving import write_record
from sizing.tags.references import new_equipment
from sizing.tags.saving import write_tag, writers_of
from sizing.writes import Conflict, NotAllowed, Writer, writing

MOST_COPIES = 100
_OWN = ("sheet_number", "report_number")
_RANGE = re.compile(r"(.*?)([0-9]{1,9})(\D*?)\s*(?:\sto\s|\.\.+|…)\s*(?:\1)?([0-9]{1,9})\3", re.IGNORECASE)
_SEVERAL = re.compile(r"(?i)[,&…]|\.\.|\s(?:to|and|thru|through)\s|[0-9][a-z]?\s+[-–]\s*\w|[0-9]\s+[a-z]+-?[0-9]")


class Copy(NamedTuple):
    tag: str
    equipment: str = ""
    service: str = ""


def _spelled_out(text: str) -> list[str]:
    if not (found := _RANGE.fullmatch(text)):
        if _SEVERAL.search(text):
            raise NotAllowed(f"“{text}” seems to be several. Give each a line, or write a range like PSV-1 to PSV-9.")
        return [text]
    prefix, first, suffix, last = found.groups()
    if not 0 < int(last) - int(first) < MOST_COPIES:
        raise NotAllowed(f"“{text}” must count upwards, through at most {MOST_COPIES} numbers.")
    return [f"{prefix}{number:0{len(first)}}{suffix}" for number in range(int(first), int(last) + 1)]


def _letters(number: str) -> str:
    return re.split("[0-9]", number.casefold().lstrip("0123456789-"))[0]


def read_copies(text: str) -> list[Copy]:
    """A line holds a tag number or a range of them; then, after a tab or a semicolon each, equipment and service."""
    copies: list[Copy] = []
    for line in visible(text[: 300 * MOST_COPIES]).splitlines():
        cells = [" ".join(cell.split())[:130] for cell in line.split("\t" if "\t" in line else ";", 2)] + ["", ""]
        if not any(cells):
            continue
        if not cells[0] or (cells[1] and _letters(cells[0]) == _letters(cells[1])):
            raise NotAllowed(
                f"“{line.strip()[:60]}”: start each line with one tag number or range; its equipment comes next."
            )
        numbers, equipment = _spelled_out(cells[0]), _spelled_out(cells[1])
        if len(equipment) not in (1, len(numbers)):
            raise NotAllowed(f"“{cells[0]}” are {len(numbers)} tags, but “{cells[1]}” are {len(equipment)} items.")
        copies += [Copy(number, equipment[at % len(equipment)], cells[2]) for at, number in enumerate(numbers)]
    if not 0 < len(copies) <= MOST_COPIES or len(text) > 300 * MOST_COPIES:
        raise NotAllowed(f"Type 1 to {MOST_COPIES} tag numbers, one to a line.")
    return copies


def seal_of(equipment: Equipment | None) -> str:
    """Of all that new equipment takes from the original's."""
    return seal(equipment and (equipment.pk, equipment.version, sorted(answers_of(equipment).items())))


def copy_tag(user: User, tag: Tag, version: int | None, copies: list[Copy], seen: str | None = None) -> list[Tag]:
    """All or nothing. Equipment that is new starts as a copy of the original's, which must be as `seen`."""
    made = []
    with writing(user, tag.project, whole_project=True) as writer:
        tag = writer.lock(tag, version)
        if tag.equipment and seen not in (None, seal_of(tag.equipment)):
            raise Conflict(tag.equipment)
        original = Draft.of(tag)
        shared = {name: text for name, text in original.values.items() if name not in _OWN}
        for copy in copies:
            own = {name: text for name, text in copy._asdict().items() if text}
            try:
                _copy_equipment(writer, tag, copy.equipment)
                cases = [CaseDraft(dict(case.values)) for case in original.active_cases]
                made.append(write_tag(writer, Draft(shared | own, cases), how=f"copying {tag}"))
            except Refusal as refusal:
                raise NotAllowed(f"Nothing was copied. {copy.tag}: {refusal.problems[0].message}") from refusal
        # Nobody saw the values on the way, so their authors stay with them.
        Tag.objects.filter(pk__in=[one.pk for one in made]).update(editors=sorted({user.pk, *writers_of(tag)}))
    return made


def _copy_equipment(writer: Writer, tag: Tag, name: str) -> None:
    if tag.equipment and name and not writer.project.equipment.filter(name__iexact=name).exists():
        values = tag.equipment.inputs() | {"name": name, "description": ""}
        new = write_record(writer, new_equipment(writer.project, name), values)
        new.authors = {
            field: sorted({*own, *tag.equipment.authors.get(field, ())}) for field, own in new.authors.items()
        }
        new.save(update_fields=["authors"])
        copy_reasons(writer, tag.equipment, new)
