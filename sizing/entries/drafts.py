"""A tag's own data, and the entry that the engine sizes once the project, equipment and fluids have added theirs."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from sizing.differences import Difference, difference, differences
from sizing.engine.assessment import Assessment, assess
from sizing.engine.constants import ATMOSPHERE, exceeds
from sizing.engine.inputs.case import CaseInput
from sizing.engine.inputs.entry import FIELDS, Entry, case_names
from sizing.engine.inputs.series import keys_meant_by, series_key
from sizing.engine.inputs.situation import Situation
from sizing.engine.inputs.tag import TagInput
from sizing.engine.refusal import Problem, Refusal
from sizing.engine.units.display import Units
from sizing.models import Authored, Case, Equipment, Project, ProjectFluid, ProjectSeries, Tag
from sizing.stored_inputs import DEFAULT_FIELDS, FLUID_FIELDS, VESSEL_FIELDS

_COMPUTED_FIRES = ("fire_wetted", "fire_unwetted")
_RATINGS = ("mawp", "design_temperature")


@dataclass
class CaseDraft:
    values: dict[str, str]
    id: int | None = None
    archived: bool = False


@dataclass
class Draft:
    """`values` hold the tag's fields and its equipment's name. A vessel field among them goes to that equipment."""

    values: dict[str, str]
    cases: list[CaseDraft] = field(default_factory=list)

    @classmethod
    def of(cls, tag: Tag, cases: Iterable[Case] | None = None) -> "Draft":
        equipment = {"equipment": tag.equipment.name} if tag.equipment else {}
        stored = tag.cases.all() if cases is None else cases
        return cls(tag.inputs() | equipment, [CaseDraft(case.inputs(), case.pk, case.archived) for case in stored])

    @property
    def active_cases(self) -> list[CaseDraft]:
        return [case for case in self.cases if not case.archived]

    def differences_from(self, old: "Draft") -> list[Difference]:
        found = differences(TagInput.fields, old.values, self.values)
        before = {case.id: case for case in old.cases}
        for case, name in zip(self.cases, case_names([case.values for case in self.cases]), strict=True):
            earlier = before.pop(case.id, None) if case.id else None
            if earlier is None or earlier.archived != case.archived:
                found.append(
                    difference(
                        f"Case “{name}”", "", "archived" if case.archived else "restored" if earlier else "added"
                    )
                )
            found += differences(CaseInput.fields, earlier.values if earlier else {}, case.values, f"{name}: ")
        gone = [case.values for case in before.values() if not case.archived]
        return found + [difference(f"Case “{name}”", "", "archived") for name in case_names(gone)]


@dataclass(frozen=True)
class Surroundings:
    """What a tag inherits from. Quick sizing has none of it."""

    units: Units
    project: Project | None = None
    equipment: Equipment | None = None
    fluids: Mapping[str, ProjectFluid] = field(default_factory=dict)

    @classmethod
    def of(cls, project: Project, draft: Draft) -> "Surroundings":
        name = draft.values.get("equipment")
        equipment = next(iter(project.equipment.filter(name__iexact=name)[:1]), None) if name else None
        named = any(case.values.get("fluid") for case in draft.cases)
        return cls(project.display_units, project, equipment, fluids_of(project) if named else {})

    def entry(self, draft: Draft) -> Entry:
        values = {name: text for name, text in draft.values.items() if text and name not in VESSEL_FIELDS}
        origins: dict[str, str] = {}
        equipment = self.equipment.inputs() if self.equipment else {}
        if self.project:
            _inherit(values, origins, _defaults_for(values, self.project), "project")
        _inherit(values, origins, {name: equipment.get(name, "") for name in _RATINGS}, "equipment")

        cases, case_origins = [], []
        for case in draft.active_cases:
            own, inherited = {name: text for name, text in case.values.items() if text}, dict[str, str]()
            if own.get("scenario") in _COMPUTED_FIRES:
                vessel = {name: draft.values.get(name) or equipment.get(name, "") for name in VESSEL_FIELDS}
                applicable = CaseInput.applicable(Situation.of(values, own | vessel))
                _inherit(own, inherited, {name: vessel[name] for name in vessel if name in applicable}, "equipment")
            if fluid := self.fluids.get(own.get("fluid", "").casefold()):
                applicable = CaseInput.possible(Situation.of(values, own))
                # A typed gravity says the same as these, and a typed value wins.
                replaced = ("molecular_weight", "density") if "specific_gravity" in own else ()
                saved = {
                    name: text for name, text in fluid.inputs().items() if name in applicable and name not in replaced
                }
                _inherit(own, inherited, saved, "project fluid")
            cases.append(own)
            case_origins.append(inherited)
        series = self.series_named(values.get("maker_series", ""))
        return Entry(values, cases, origins, case_origins, series.inputs() if series else {})

    def series_named(self, name: str) -> ProjectSeries | None:
        """The project's own, archived or not."""
        if not name:
            return None
        return next((self._own_series[key] for key in keys_meant_by(name) if key in self._own_series), None)

    @cached_property
    def _own_series(self) -> dict[str, ProjectSeries]:
        return {series_key(series.name): series for series in self.project.series.all()} if self.project else {}

    def sources_of_tag(self) -> Iterator[tuple[Authored, Iterable[str]]]:
        """The records that `entry` draws on, each with the fields that it can take from there."""
        if self.project:
            yield self.project, DEFAULT_FIELDS
        if self.equipment:
            yield self.equipment, _RATINGS

    def sources_of_case(self, values: Mapping[str, str]) -> Iterator[tuple[Authored, Iterable[str]]]:
        if self.equipment and values.get("scenario") in _COMPUTED_FIRES:
            yield self.equipment, VESSEL_FIELDS
        if fluid := self.fluids.get(values.get("fluid", "").casefold()):
            yield fluid, FLUID_FIELDS.keys() - {"name"}

    def assess(self, entry: Entry) -> Assessment:
        """Raises Refusal, as the engine does."""
        if self.equipment and self.equipment.mawp and "mawp" not in entry.origins:
            site = entry.values.get("atmospheric_pressure")
            atmospheric = FIELDS["atmospheric_pressure"].quantity(site).si if site else ATMOSPHERE
            own, vessel = (
                FIELDS["mawp"].quantity(text).gauge(atmospheric) for text in (entry.values["mawp"], self.equipment.mawp)
            )
            if exceeds(own, vessel * 1.001):
                message = (
                    f"This is over the {self.equipment.mawp} of {self.equipment}. Clear it, or correct the equipment."
                )
                raise Refusal(Problem("mawp", message))
        return assess(entry, self.units)


def fluids_of(project: Project) -> dict[str, ProjectFluid]:
    """Archived ones too: archiving only stops a fluid being offered, and changes no tag."""
    return {fluid.name.casefold(): fluid for fluid in project.fluids.all()}


def _defaults_for(values: Mapping[str, str], project: Project) -> dict[str, str]:
    """That the project's back pressure varies says nothing of one that the tag gives itself."""
    if not (defaults := project.defaults):
        return {}
    if "superimposed_back_pressure" in values or "superimposed_back_pressure" not in defaults:
        defaults.pop("superimposed_variable", None)
    applicable = TagInput.applicable(Situation.of(values, {}))
    return {name: text for name, text in defaults.items() if name in applicable}


def _inherit(values: dict[str, str], origins: dict[str, str], offered: Mapping[str, str], origin: str) -> None:
    for name, text in offered.items():
        if text and name not in values:
            values[name], origins[name] = text, origin


def entry_of(tag: Tag, fluids: Mapping[str, ProjectFluid] | None = None) -> tuple[Entry, Surroundings]:
    """Pass `fluids_of(project)` when going through many tags."""
    project = tag.project
    surroundings = Surroundings(
        project.display_units, project, tag.equipment, fluids_of(project) if fluids is None else fluids
    )
    return surroundings.entry(Draft.of(tag)), surroundings


def fingerprint(entry: Entry) -> str:
    records = [
        {name: text for name, text in record.items() if FIELDS[name].normal(text)}
        for record in (entry.values, *entry.cases)
    ]
    records += [entry.series] if entry.series else []
    return hashlib.sha256(json.dumps(records, sort_keys=True).encode()).hexdigest()
