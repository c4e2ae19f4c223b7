"""Rows to a plan of changes, and a plan into the project."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace

from django.db.models import Count, Q

from sizing.differences import differences
from sizing.engine import VERSION
from sizing.engine.valve_list import Row
from sizing.entries.drafts import Surroundings, fluids_of
from sizing.jobs import Progress, no_progress
from sizing.models import Equipment, Project
from sizing.pages.common import seal
from sizing.stored_inputs import VESSEL_FIELDS
from sizing.tags.batch import Batch
from sizing.tags.references import was_renamed

from .candidates import Candidate, candidates
from .lines import Line, line_of
from .vessels import refuse_disagreement, vessel_changes


class Plan:
    """Reads the project once. The same rows and the same `basis` always give the same lines."""

    def __init__(self, project: Project, rows: Iterable[Row]) -> None:
        self.project = project
        self.candidates = candidates(project, rows)
        self.groups: dict[str, list[Candidate]] = defaultdict(list)
        for candidate in self.candidates:
            self.groups[candidate.equipment.casefold()].append(candidate)
        self.fluids = fluids_of(project)
        self.equipment = {
            record.name.casefold(): record
            for record in project.equipment.order_by("pk").iterator()
            if record.name.casefold() in self.groups
        }
        renamed = project.equipment.exclude(former_names=[]).order_by("updated_at")
        self.renamed = {name: record for record in renamed for name in record.former_names if name in self.groups}
        protected = project.equipment.annotate(n=Count("tags", filter=Q(tags__archived=False)))
        self.tag_counts: dict[int, int] = dict(protected.values_list("pk", "n"))

    @property
    def basis(self) -> str:
        """Changes whenever anything stored changes that the plan rests on."""
        return seal(
            VERSION,
            self.project.defaults,
            [(c.stored.pk, c.stored.version, c.stored.status) for c in self.candidates if c.stored],
            [(record.pk, record.version, self.tag_counts.get(record.pk)) for record in self.equipment.values()],
            sorted(self.renamed),
            sorted(self.project.series.values_list("pk", "version")),
            sorted((fluid.pk, fluid.version) for fluid in self.fluids.values()),
        )

    def lines(self, progress: Progress = no_progress) -> Iterator[Line]:
        """Equipment by equipment, and so not in the file's order."""
        for done, line in enumerate((line for _, _, lines in self._steps() for line in lines), 1):
            yield line
            progress(done, len(self.candidates))

    def stage(self, batch: Batch, progress: Progress = no_progress) -> Counter[str]:
        """Hands the batch all but the tags with errors, and counts the kinds of line."""
        counts = Counter[str]()
        for equipment, vessel, lines in self._steps():
            staged = batch.equipment(equipment, vessel) if equipment and (vessel or equipment.pk) else None
            for line in lines:
                stored = line.candidate.stored
                if line.draft:
                    # New equipment comes into being with its first tag that has no error.
                    staged = staged or (equipment and batch.equipment(equipment, {}))
                    batch.tag(stored.pk if stored else None, line.draft, staged, line.sized)
                elif vessel and stored and line.sized:
                    batch.tag(stored.pk, stored.draft, staged, line.sized)
                counts[line.kind] += 1
                progress(counts.total(), len(self.candidates))
        return counts

    def _steps(self) -> Iterator[tuple[Equipment | None, dict[str, str], Iterable[Line]]]:
        plain = Surroundings(self.project.display_units, self.project, None, self.fluids)
        for key, members in self.groups.items():
            if not key:
                yield None, {}, (line_of(member, plain, plain, []) for member in members)
                continue
            equipment = self.equipment.get(key) or Equipment(project=self.project, name=members[0].equipment)
            for member in members:
                member.draft.values["equipment"] = equipment.name
                if equipment.archived:
                    message = f"{equipment} is archived. Restore it, or name other equipment."
                    member.listed.fail(member.listed.rows[0], "equipment", message)
                elif not equipment.pk and key in self.renamed:
                    member.listed.fail(
                        member.listed.rows[0], "equipment", was_renamed(equipment.name, self.renamed[key])
                    )
            refuse_disagreement(equipment.name, members)
            yield equipment, *self._on_equipment(equipment, members, replace(plain, equipment=equipment))

    def _on_equipment(
        self, equipment: Equipment, members: list[Candidate], before: Surroundings
    ) -> tuple[dict[str, str], Iterable[Line]]:
        stored = equipment.inputs()
        while vessel := vessel_changes(stored, members):
            changed = copy(equipment)
            changed.assign(vessel)
            changes = differences(VESSEL_FIELDS, stored, changed.inputs(), f"{equipment}: ")
            lines = [line_of(member, before, replace(before, equipment=changed), changes) for member in members]
            # A tag that sizing has just refused takes its values with it. That happens at most once for each field.
            if vessel.keys() == vessel_changes(stored, members).keys():
                self._note_others(equipment, lines)
                return vessel, lines
        return {}, (line_of(member, before, before, []) for member in members)

    def _note_others(self, equipment: Equipment, lines: list[Line]) -> None:
        accepted = [line for line in lines if not line.candidate.listed.errors]
        stored = [line.candidate.stored.draft.values for line in accepted if line.candidate.stored]
        others = self.tag_counts.get(equipment.pk, 0) - sum(tag.get("equipment") == equipment.name for tag in stored)
        for line in accepted:
            if others > 0 and line.candidate.vessel:
                line.notes.append(f"Other tags of {equipment} that are sized again with these values: {others}.")
