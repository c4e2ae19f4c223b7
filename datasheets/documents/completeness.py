"""What a sheet still lacks for its purpose. The findings judge what is there; this lists what is not."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sizing.engine.inputs.entry import FIELDS, Entry, case_names
from sizing.engine.inputs.situation import Situation
from sizing.engine.inputs.tag import TagInput
from sizing.equipment.causes import still_open

from .snapshot import PURPOSES, Snapshot, entry_in
from .typesetting.lettering import unprintable

# Each purpose also needs all that those before it need. A field counts only where it applies.
_NEEDED = {
    "enquiry": (
        "service", "equipment", "mawp", "design_temperature", "operating_pressure", "operating_temperature",
        "discharge_to", "sour_service", "body_material", "disk_material",
    ),
    "purchase": (
        "min_design_temperature", "nozzle_material", "disc_material", "spring_material", "bellows_material",
        "disk_type", "holder_material", "inlet_facing", "outlet_facing",
    ),
    "as_built": ("manufacturer", "model_number"),
}  # fmt: skip
Checklist = Sequence[Mapping[str, object]]


class Gap(NamedTuple):
    purpose: str  # the first that needs it
    field: str  # blank if it is not one of the tag's inputs
    label: str


def _gaps(entry: Entry, checklist: Checklist) -> Iterator[Gap]:
    applicable = TagInput.applicable(Situation.of(entry.values, {}))
    blank = [name for name in applicable if not entry.values.get(name)]
    for purpose, names in _NEEDED.items():
        yield from (Gap(purpose, name, FIELDS[name].label) for name in names if name in blank)
    for name, case in zip(case_names(entry.cases), entry.cases, strict=True):
        if not (case.get("fluid") or case.get("composition") or Situation.of(entry.values, case).phase == "steam"):
            yield Gap("enquiry", "fluid", f"Fluid of “{name}”")
    if count := len(still_open(checklist)):
        yield Gap("purchase", "", f"{count} open cause{'s' * (count > 1)} on the scenario checklist")
    if count := sum(FIELDS[name].group == "installation" for name in blank):
        yield Gap("as_built", "", f"{count} open point{'s' * (count > 1)} on the installation checklist")


def missing_for(purpose: str, entry: Entry, checklist: Checklist) -> list[Gap]:
    order = list(PURPOSES)
    gaps = sorted(_gaps(entry, checklist), key=lambda gap: order.index(gap.purpose))
    return [gap for gap in gaps if order.index(gap.purpose) <= order.index(purpose)]


def missing_in(snapshot: Snapshot, purpose: str) -> list[Gap]:
    return missing_for(purpose, entry_in(snapshot), snapshot["checklist"])


def missing_by_purpose(snapshot: Snapshot, purpose: str) -> dict[str, list[str]]:
    """For a page: the labels under the words of the purpose that first needs them."""
    grouped: dict[str, list[str]] = {}
    for gap in missing_in(snapshot, purpose):
        grouped.setdefault(PURPOSES[gap.purpose], []).append(gap.label)
    return grouped


def incomplete(gaps: Sequence[Gap]) -> str:
    return f"This project issues only complete sheets for purchase. Missing: {'; '.join(gap.label for gap in gaps)}."


def _texts(snapshot: Snapshot) -> Iterator[tuple[str, str]]:
    entry = snapshot["entry"]
    for record in (entry["values"], *entry["cases"]):
        yield from ((FIELDS[name].label, text) for name, text in record.items() if name in FIELDS)
    yield from ((f"The project's {name.replace('_', ' ')}", text) for name, text in snapshot["project"].items())
    yield from (("A warning's reason", text) for text in snapshot["reasons"].values())
    yield from ((f"The checklist's “{line['title']}”", line["text"]) for line in snapshot["checklist"])
    yield from (("An attachment", f"{one['name']} {one['description']}") for one in snapshot.get("attachments", []))


def unprintable_text(place: str, text: str) -> str:
    """Why the text would come out blank; or a blank if it would not."""
    lacking = "" if text.isascii() else unprintable(text)
    named = ", ".join(f"{character} (U+{ord(character):04X})" for character in lacking[:5])
    return named and (
        f"{place} holds {named}{' and more' * (len(lacking) > 5)}, which no font of this server can print. "
        "Reword it, or ask the administrator to install a font for it and restart prvweb."
    )


def unprintable_in(snapshot: Snapshot, signed: Mapping[str, str]) -> str:
    """Likewise, of the first such text in a snapshot or in those that are `signed` with it."""
    return next(filter(None, (unprintable_text(*text) for text in (*_texts(snapshot), *signed.items()))), "")
