"""A tag names its equipment and fluids. These checks keep a name that has gone stale from meaning something else."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.db.models import QuerySet

from sizing.engine.refusal import Problem, Refusal, refuse
from sizing.entries.drafts import Draft, Surroundings
from sizing.models import Case, Equipment, Project, ProjectFluid, Recorded
from sizing.stored_inputs import VESSEL_FIELDS


class Unseen(Refusal):
    """The equipment, or what a name means, is not as the form showed it. Once told so, the user may save again."""


class SeenEquipment(NamedTuple):
    """As it stood when a form was drawn."""

    pk: int = 0
    values: Mapping[str, str] = {}

    @classmethod
    def of(cls, equipment: Equipment | None) -> "SeenEquipment":
        values = equipment.inputs() if equipment else {}
        shown = {name: text for name, text in values.items() if name in VESSEL_FIELDS or name == "name"}
        return cls(equipment.pk if equipment else 0, shown)

    @classmethod
    def read(cls, token: str) -> "SeenEquipment":
        try:
            pk, values = json.loads(token[:5000])
            return cls(int(pk) % 2**63, {name: str(text) for name, text in values.items()})
        except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
            return cls()

    @property
    def token(self) -> str:
        return json.dumps(self)

    def check(self, project: Project, name: str, found: Equipment | None, vessel: Mapping[str, str]) -> None:
        """`found` is what `name` means now, and `vessel` is about to be written to it."""
        same = found is not None and found.pk == self.pk
        same_name = name.casefold() == self.values.get("name", "").casefold()
        if same_name and not same and (renamed := project.equipment.filter(pk=self.pk).first()):
            raise Unseen(Problem("equipment", _renamed_meanwhile(name, renamed)))
        stored, seen = found.inputs() if found else {}, self.values if same else {}
        problems = [
            Problem(field, _would_replace(found, VESSEL_FIELDS[field].shown(now), same))
            for field, typed in vessel.items()
            if (now := stored.get(field, "")) not in (seen.get(field, ""), VESSEL_FIELDS[field].normal(typed))
        ]
        if problems:
            raise Unseen(*problems)


def meanings(surroundings: Surroundings, draft: Draft) -> dict[str, int]:
    """The id of each of the project's records that the draft names, by field and folded name."""
    named: list[tuple[str, Mapping[str, str], Recorded | None]] = [
        ("equipment", draft.values, surroundings.equipment),
        ("maker_series", draft.values, surroundings.series_named(draft.values.get("maker_series", ""))),
    ]
    for case in draft.cases:
        named.append(("fluid", case.values, surroundings.fluids.get(case.values.get("fluid", "").casefold())))
    return {f"{field} {values.get(field, '').casefold()}": record.pk for field, values, record in named if record}


def read_meanings(token: str) -> dict[str, int]:
    try:
        return {key: int(pk) % 2**63 for key, pk in json.loads(token[:20_000]).items()}
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        return {}


def check_meanings(project: Project, draft: Draft, seen: Mapping[str, int]) -> None:
    """`seen` are the `meanings` behind the result that the user last saw."""
    now = meanings(Surroundings.of(project, draft), draft) if seen else {}
    places: list[tuple[str, Mapping[str, str], QuerySet[Any], int | None]] = [
        ("equipment", draft.values, project.equipment.all(), None),
        ("maker_series", draft.values, project.series.all(), None),
        *(("fluid", case.values, project.fluids.all(), index) for index, case in enumerate(draft.cases)),
    ]
    for field, values, records, case in places:
        name = values.get(field, "")
        pk = seen.get(key := f"{field} {name.casefold()}")
        if pk and pk != now.get(key) and (renamed := records.filter(pk=pk).first()):
            raise Unseen(Problem(field, _renamed_meanwhile(name, renamed), case))


def _renamed_meanwhile(name: str, record: Recorded) -> str:
    return f"{name} was renamed {record} meanwhile. Enter that name to keep it."


def _would_replace(equipment: Equipment | None, value: str, meanwhile: bool) -> str:
    state = f"{'was meanwhile given' if meanwhile else 'has'} {value}" if value else "had this cleared meanwhile"
    return f"{equipment} {state}. Clear this field to keep that, or save again to replace it for all its tags."


def renamed_equipment(project: Project, name: str) -> Equipment | None:
    return project.equipment.filter(former_names__contains=[name.casefold()]).order_by("-updated_at").first()


def was_renamed(name: str, equipment: Equipment) -> str:
    return f"{name} was renamed {equipment}. Enter that name, or first create a new {name} under Equipment."


def new_equipment(project: Project, name: str) -> Equipment:
    """For a name that none has. Under a former name it would be an empty twin, with no MAWP to check against."""
    if renamed := renamed_equipment(project, name):
        raise refuse("equipment", was_renamed(name, renamed))
    return Equipment(project=project, name=name)


def check_fluids(draft: Draft, stored: Iterable[Case], fluids: Mapping[str, ProjectFluid]) -> None:
    """A project fluid's former name would pass as a mere label, without its properties."""
    former = {name: fluid for fluid in fluids.values() for name in fluid.former_names if name not in fluids}
    earlier = {case.pk: case.fluid for case in stored}
    for index, case in enumerate(draft.cases):
        name = case.values.get("fluid", "")
        if (fluid := former.get(name.casefold())) and earlier.get(case.id or 0) != name:
            message = f"The project's fluid {name} was renamed {fluid}. Enter that name, or another label."
            raise Refusal(Problem("fluid", message, index))
