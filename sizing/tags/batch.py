"""Many tags in one write. They are sized while others go on working, and the project is held only to store them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import IntegrityError
from django.db.models import prefetch_related_objects
from django.utils import timezone

from sizing.differences import Difference, differences
from sizing.entries.drafts import Draft, Surroundings, fingerprint, fluids_of
from sizing.entries.staging import Stage
from sizing.entries.stored_results import RESULT_COLUMNS, Sized, fill_result, with_cases
from sizing.models import Case, Change, Equipment, Project, Tag
from sizing.stored_inputs import CASE_FIELDS, EQUIPMENT_FIELDS, TAG_FIELDS
from sizing.tags.saving import revise
from sizing.writes import NotAllowed, Writer, cleaned, writable, writing

_READ_AT_ONCE = 200
_VERSIONED = ("version", "updated_at")


class Outdated(Exception):
    """Something that the work rests on was changed meanwhile."""


class _Marks(NamedTuple):
    """What tells that a record has changed. A tag's and an equipment's begin with its id and name."""

    shared: object
    tags: set[tuple]
    equipment: set[tuple]

    @classmethod
    def of(cls, project: Project) -> "_Marks":
        tags = project.tags.values_list("pk", "tag", "equipment", "version", "fingerprint", "status", "editors")
        return cls(
            (
                project.units,
                project.defaults,
                *(set(rows.values_list("pk", "version")) for rows in (project.fluids, project.series)),
            ),
            {(*mark, *editors) for *mark, editors in tags},
            set(project.equipment.values_list("pk", "name", "version")),
        )


class _Order(NamedTuple):
    tag_id: int | None
    draft: Draft
    equipment: Equipment | None
    sized: Sized | None


class Batch:
    """Make it inside a transaction, and before reading anything that it is to write. `how` goes into the log."""

    def __init__(self, user: User, project: Project, how: str, coauthors: Sequence[int] = ()) -> None:
        self.project = writable(user, project)
        self._marks = _Marks.of(self.project)
        prefetch_related_objects([self.project], "series")  # or each tag that names one would read them all
        self._writer, self._how, self._authors = Writer(user, self.project), how, sorted({user.pk, *coauthors})
        self._fluids, self._now = fluids_of(self.project), timezone.now()
        self._new: dict[type, Stage] = {
            Equipment: Stage(Equipment),
            Tag: Stage(Tag),
            Case: Stage(Case, numbered=False),
            Change: Stage(Change, numbered=False),
        }
        self._changed: dict[type, Stage] = {
            Equipment: Stage(Equipment, [*EQUIPMENT_FIELDS, *_VERSIONED, "authors"]),
            Tag: Stage(Tag, [*TAG_FIELDS, *_VERSIONED, *RESULT_COLUMNS, "equipment"]),
            Case: Stage(Case, [*CASE_FIELDS, "archived", "position"]),
        }
        self._orders: list[_Order] = []
        self._altered: dict[int, tuple[Equipment, list[Difference]]] = {}
        # The ids and folded names of what it writes or relies on.
        self._tags: set[int | str] = set()
        self._equipment: set[int | str] = set()

    def equipment(self, stored: Equipment, values: Mapping[str, str]) -> Equipment:
        """New or stored equipment, as it will be with these values. Once for each, and ahead of its tags."""
        record, before = copy(stored), stored.inputs() if stored.pk else {}
        record.assign(cleaned(EQUIPMENT_FIELDS, values))
        if changes := differences(EQUIPMENT_FIELDS, before, record.inputs()):
            record.note_authors(before, self._authors)
            record.version, record.updated_at = record.version + 1, self._now
            self._stage(record)
            self._log(f"{'changed' if stored.pk else 'created'} equipment", record, changes)
            self._equipment |= {record.pk, record.name.casefold()}
            if stored.pk:
                self._altered[record.pk] = record, changes
        return record

    def tag(self, tag_id: int | None, draft: Draft, equipment: Equipment | None, sized: Sized | None = None) -> None:
        """The draft is clean, and holds no vessel field."""
        self._orders.append(_Order(tag_id, draft, equipment, sized))
        if len(self._orders) == _READ_AT_ONCE:
            self._stage_orders()

    @contextmanager
    def written(self) -> Iterator[Writer]:
        """Stores it all, and holds the project until the transaction ends. Raises Outdated."""
        self._stage_orders()
        self._stage_other_tags_of_altered_equipment()
        stages = [*self._new.values(), *self._changed.values()]
        for stage in stages:
            stage.flush()
        with writing(self._writer.user, self.project, whole_project=True) as writer:
            if self._is_outdated(_Marks.of(writer.project)):
                raise Outdated
            try:
                for stage in stages:
                    stage.write()
            except IntegrityError as error:
                if "_is_unique" not in str(error):
                    raise
                raise NotAllowed("Nothing was saved: two names differ only in the form of a letter.") from error
            yield writer

    def save(self, if_outdated: str) -> None:
        """For a caller with nothing more to write. Raises NotAllowed, with those words if it is outdated."""
        try:
            with self.written():
                pass
        except Outdated:
            raise NotAllowed(if_outdated) from None

    def _is_outdated(self, now: _Marks) -> bool:
        tags, equipment = now.tags ^ self._marks.tags, now.equipment ^ self._marks.equipment
        return (
            now.shared != self._marks.shared
            or any({pk, name.casefold()} & self._tags or on in self._altered for pk, name, on, *_ in tags)
            or any({pk, name.casefold()} & self._equipment for pk, name, _ in equipment)
        )

    def _stage_orders(self) -> None:
        ids = [order.tag_id for order in self._orders if order.tag_id]
        stored = {tag.pk: tag for tag in with_cases(self.project, self.project.tags.filter(pk__in=ids))}
        for tag_id, draft, equipment, sized in self._orders:
            tag = stored[tag_id] if tag_id else Tag(project=self.project)
            cases = list(tag.cases.all()) if tag_id else []
            surroundings = self._surroundings(equipment)
            stays = tag.equipment_id in self._altered and tag.equipment == equipment
            inherits = stays and fingerprint(surroundings.entry(Draft.of(tag))) != tag.fingerprint
            changes, rewritten = revise(tag, cases, draft, surroundings, self._writer.user, sized)
            if not (changes or inherits):
                continue
            if inherits:
                self._log("changed equipment", *self._altered[tag.equipment_id or 0], tag)
            if not changes:
                fill_result(tag, surroundings.entry(Draft.of(tag)), surroundings, self._writer.user, sized)
                self._stage_tag(tag)
                continue
            tag.updated_at = self._now
            self._stage_tag(tag)
            for case in rewritten:
                case.tag = tag
                self._stage(case)
            self._log(f"{'changed' if tag_id else 'created'} tag by {self._how}", tag, changes)
        self._orders.clear()

    def _stage_other_tags_of_altered_equipment(self) -> None:
        ids = [pk for pk, _, on, *_ in self._marks.tags if on in self._altered and pk not in self._tags]
        for tag in with_cases(self.project, self.project.tags.filter(pk__in=ids)):
            if tag.equipment_id not in self._altered:
                raise Outdated
            equipment, changes = self._altered[tag.equipment_id]
            surroundings = self._surroundings(equipment)
            if fill_result(tag, surroundings.entry(Draft.of(tag)), surroundings, self._writer.user):
                self._stage_tag(tag)
                self._log("changed equipment", equipment, changes, tag)

    def _surroundings(self, equipment: Equipment | None) -> Surroundings:
        return Surroundings(self.project.display_units, self.project, equipment, self._fluids)

    def _stage_tag(self, tag: Tag) -> None:
        tag.editors = sorted({*tag.editors, *self._authors})
        self._stage(tag)
        self._tags |= {tag.pk, tag.tag.casefold()}
        self._equipment.add(tag.equipment_id or 0)

    def _stage(self, record: Equipment | Tag | Case | Change) -> None:
        (self._changed if record.pk else self._new)[type(record)].add(record)

    def _log(self, action: str, subject: object, changes: list[Difference], tag: Tag | None = None) -> None:
        self._stage(self._writer.change(action, subject, changes, tag))
