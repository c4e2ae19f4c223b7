"""Setting one field on many tags, all or nothing."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from sizing.engine import Refusal
from sizing.engine.inputs.tag import TagInput
from sizing.entries.drafts import Draft, Surroundings, fluids_of
from sizing.entries.stored_results import with_cases
from sizing.jobs import Progress, finish_job, no_progress
from sizing.models import Equipment, Job, Project, Tag
from sizing.presentation import Shown, selection_text
from sizing.tags.batch import Batch
from sizing.tags.references import new_equipment
from sizing.tags.saving import clean_draft
from sizing.writes import NotAllowed

SETTABLE = {name: field for name, field in TagInput.fields.items() if name != "tag"}
SET_AT_ONCE = 100


def differing(tags: QuerySet[Tag], name: str, value: str) -> QuerySet[Tag]:
    if name == "equipment":
        return tags.exclude(equipment__name__iexact=value) if value else tags.exclude(equipment=None)
    return tags.exclude(**{name: SETTABLE[name].normal(value)})


def effects(project: Project, tags: QuerySet[Tag], name: str, value: str) -> Iterator[dict[str, Any]]:
    """Each tag's old value, and how it would be sized with the new one."""
    field, units, fluids = SETTABLE[name], project.display_units, fluids_of(project)
    moved_to = equipment_named(project, name, value)
    for tag in with_cases(project, tags):
        draft = Draft.of(tag)
        effect = {"tag": tag, "old": field.shown(draft.values.get(name) or field.default)}
        draft.values[name] = value
        surroundings = Surroundings(units, project, moved_to if name == "equipment" else tag.equipment, fluids)
        try:
            result = surroundings.assess(surroundings.entry(draft)).result(working=False)
        except Refusal as refusal:
            effect["problem"] = refusal.problems[0].message
        else:
            effect["after"] = Shown(result | {"selection": selection_text(result)}, units)
            effect["errors"] = [finding["message"] for finding in result["findings"] if finding["severity"] == "error"]
        yield effect | {"area": units.figure("required_area_mm2", tag.required_area_mm2)}


def equipment_named(project: Project, name: str, value: str) -> Equipment | None:
    """That to which the tags would move, if it exists."""
    return project.equipment.filter(name__iexact=value).first() if name == "equipment" and value else None


def set_field(
    user: User,
    project: Project,
    name: str,
    value: str,
    tags: Sequence[Sequence[int]],
    progress: Progress = no_progress,
    equipment_id: int | None = None,
) -> str:
    """`tags` are pairs of an id and the version that the user saw. Says what was done.

    `equipment_id` is of the equipment that `value` named then, and 0 if it named none.
    """
    versions = {pair[0]: pair[1] for pair in tags}
    with transaction.atomic():
        batch = Batch(user, project, "a bulk edit")
        target = _destination(batch, name, value, equipment_id)
        for done, tag in enumerate(with_cases(batch.project, project.tags.filter(pk__in=versions).defer("result")), 1):
            if tag.version != versions[tag.pk]:
                raise NotAllowed(f"Nothing was set, since {tag} was changed meanwhile. Try again.")
            draft = Draft.of(tag)
            draft.values[name] = value
            batch.tag(tag.pk, clean_draft(draft), target if name == "equipment" else tag.equipment)
            progress(done, len(tags))
        batch.save("Nothing was set, since some of the tags were changed meanwhile. Try again.")
    return f"{SETTABLE[name].label} was {'set' if value else 'cleared'}. Tags changed: {len(tags)}."


def _destination(batch: Batch, name: str, value: str, seen_id: int | None) -> Equipment | None:
    if name != "equipment" or not value:
        return None
    found = equipment_named(batch.project, name, value)
    if seen_id not in (None, found.pk if found else 0):
        raise NotAllowed(f"Nothing was set, since {value} is no longer the equipment that you saw. Try again.")
    if found and found.archived:
        raise NotAllowed(f"{found} is archived. Restore it, or name other equipment.")
    return batch.equipment(found or new_equipment(batch.project, value), {})


def set_field_as_job(job: Job, progress: Progress) -> None:
    with transaction.atomic():
        job.message = set_field(job.user, job.project, progress=progress, **job.arguments)
        finish_job(job)
