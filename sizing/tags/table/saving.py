"""Writing the table's changes, all or nothing."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from sizing.jobs import Progress, finish_job, no_progress
from sizing.models import Equipment, Job, Project
from sizing.pages.common import seal
from sizing.tags.batch import Batch
from sizing.tags.saving import clean_draft
from sizing.tags.table.edits import EDITS, Edit, Edited, edited
from sizing.writes import NotAllowed

_OUTDATED = "Nothing was saved, since some of these tags were changed meanwhile. Save again to see what changes now."


def seal_of(tags: Iterable[Edited]) -> str:
    """Of what is stored, what is inherited, and what is to be written."""
    return seal([(one.tag.pk, one.tag.version, one.tag.fingerprint, one.surroundings.entry(one.draft)) for one in tags])


def save_edits(user: User, project: Project, edits: list[Edit], seen: str, progress: Progress = no_progress) -> str:
    with transaction.atomic():
        batch = Batch(user, project, "the table")
        tags, staged = list(edited(batch.project, edits)), dict[str, Equipment]()
        if seal_of(tags) != seen or any(one.errors for one in tags):
            raise NotAllowed(_OUTDATED)
        for done, one in enumerate(tags, 1):
            if equipment := one.surroundings.equipment:
                if equipment.name not in staged:
                    staged[equipment.name] = batch.equipment(equipment, {})
                equipment = staged[equipment.name]
            batch.tag(one.tag.pk, clean_draft(one.draft), equipment)
            progress(done, len(tags))
        batch.save(_OUTDATED)
    return f"Tags saved: {len(tags)}."


def save_as_job(job: Job, progress: Progress) -> None:
    arguments: dict[str, Any] = job.arguments
    with transaction.atomic():
        edits = EDITS.validate_python(arguments["edits"])
        job.message, job.link = save_edits(job.user, job.project, edits, arguments["seen"], progress), arguments["link"]
        finish_job(job)
