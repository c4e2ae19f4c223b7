"""Writing projects, equipment, fluids and presets: the records that tags inherit from."""

from collections.abc import Mapping

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F

from sizing.differences import differences
from sizing.engine.fluids.names import reserved_for
from sizing.engine.inputs.series import check_series, series_key
from sizing.engine.refusal import refuse
from sizing.entries.stored_results import resize_all
from sizing.jobs import Progress, start_job
from sizing.models import (
    Authored,
    Equipment,
    Header,
    Job,
    MaterialPreset,
    Membership,
    NamedByTags,
    Project,
    ProjectFluid,
    ProjectSeries,
    Role,
    Tag,
)
from sizing.projects.presets import STANDARD_PRESETS
from sizing.stored_inputs import DEFAULT_FIELDS
from sizing.writes import Conflict, NotAllowed, R, Writer, check_name, cleaned, writing

RESIZED_AT_ONCE = 200
_INHERITED_FROM_PROJECT = ("units", *DEFAULT_FIELDS)


def create_project(user: User, values: Mapping[str, str], like: Project | None = None) -> Project:
    """Its creator manages it. `like` lends its fluids, series and presets."""
    with transaction.atomic():
        project = Project(version=1)
        project.assign(cleaned(project.INPUTS, values))
        check_name(project)
        project.note_authors({}, [user.pk])
        project.save()
        Membership.objects.create(project=project, user=user, role=Role.MANAGER)
        project.role = Role.MANAGER
        Writer(user, project).log("created project", project, differences(project.INPUTS, {}, project.inputs()))
        for preset in [preset.inputs() for preset in like.presets.filter(archived=False)] if like else STANDARD_PRESETS:
            MaterialPreset.objects.create(project=project, version=1, **preset)
        for fluid in like.fluids.filter(archived=False) if like else ():
            ProjectFluid.objects.create(project=project, version=1, authors=fluid.authors, **fluid.inputs())
        for series in like.series.filter(archived=False) if like else ():
            ProjectSeries.objects.create(project=project, version=1, authors=series.authors, **series.inputs())
    return project


def save_record(user: User, record: R, values: Mapping[str, str], version: int | None = None) -> R:
    """Sets the given fields of a new or stored record, and sizes every tag that depends on it again."""
    role = Role.MANAGER if isinstance(record, Project) else Role.ENGINEER
    with writing(user, record.project, role, whole_project=True) as writer:
        return write_record(writer, record, values, version)


def write_record(writer: Writer, record: R, values: Mapping[str, str], version: int | None = None) -> R:
    """For a caller that already holds the whole project."""
    stored = cleaned(record.INPUTS, values)
    created = record.pk is None
    record = record if created else writer.lock(record, version)
    before = {} if created else record.inputs()
    used = not created and isinstance(record, ProjectFluid | ProjectSeries) and record.dependent_tags().exists()
    record.assign(stored)
    check_name(record)
    if isinstance(record, ProjectFluid):
        _check_fluid(record, before.get("name", ""), used)
    if isinstance(record, ProjectSeries):
        check_series(record.inputs())
        if used and series_key(before["name"]) != series_key(record.name):
            raise refuse("name", "Tags find this series by its name, so it must keep it. Copy it under the new name.")
    changes = differences(record.INPUTS, before, record.inputs())
    if not changes:
        return record
    if isinstance(record, Authored):
        record.note_authors(before, [writer.user.pk])
    if isinstance(record, NamedByTags) and before.get("name", str(record)) != str(record):
        _note_renaming(record, before["name"])
    record.version += 1
    record.save()
    writer.log(f"{'created' if created else 'changed'} {record.NOUN}", record, changes)
    if created and isinstance(record, Equipment):
        return record  # no tag protects it yet

    project = record if isinstance(record, Project) else writer.project
    if record is project and all(before.get(name) == record.inputs().get(name) for name in _INHERITED_FROM_PROJECT):
        return record
    tags = record.dependent_tags()
    if tags.count() <= RESIZED_AT_ONCE:
        for tag in resize_all(project, tags, writer.user):
            writer.log(f"changed {record.NOUN}", record, changes, tag)
    elif record is project:
        start_job(writer.user, project, "Size every tag again", resize_project)
    else:
        cause = {"action": f"changed {record.NOUN}", "subject": str(record), "details": changes}
        ids = list(tags.order_by("pk").values_list("pk", flat=True))
        start_job(writer.user, project, f"Size the tags of {record} again", resize_project, ids=ids, cause=cause)
    return record


def _note_renaming(record: NamedByTags, old_name: str) -> None:
    record.former_names = sorted({*record.former_names, old_name.casefold()} - {str(record).casefold()})
    if isinstance(record, Equipment):
        record.tags.update(version=F("version") + 1)  # the name is one of their inputs, so their open forms are stale


def _check_fluid(fluid: ProjectFluid, old_name: str, used: bool) -> None:
    if old_name.casefold() == fluid.name.casefold():
        return
    if known := reserved_for(fluid.name):
        raise refuse(
            "name", f"The library already knows this name as {known.name}. Add a word, such as the stream's number."
        )
    if used:
        raise refuse(
            "name", "Tags find this fluid by its name, so it must keep it. Copy it under the new name instead."
        )


def resize_project(job: Job, progress: Progress) -> None:
    """In batches, so that others can go on saving. Running it twice does no harm."""
    ids = job.arguments.get("ids") or list(job.project.tags.order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(ids), 50):
        with writing(job.user, job.project) as writer:
            tags = Tag.objects.filter(pk__in=ids[start : start + 50])
            list(tags.order_by("pk").select_for_update(no_key=True).values_list("pk"))
            for tag in resize_all(writer.project, tags, job.user):
                cause = job.arguments.get("cause") or {"action": "changed the project's defaults under", "subject": tag}
                writer.log(**cause, tag=tag)
        progress(min(start + 50, len(ids)), len(ids))
    job.message, job.link = f"{len(ids)} tags were sized again.", job.project.get_absolute_url()


def set_archived(user: User, record: R, archived: bool, version: int | None = None) -> R:
    is_project = isinstance(record, Project)
    role = Role.MANAGER if is_project else Role.ENGINEER
    with writing(
        user, record.project, role, whole_project=not isinstance(record, Tag), even_archived=is_project
    ) as writer:
        record = writer.lock(record)
        if record.archived != archived and version not in (None, record.version):
            raise Conflict(record)
        if archived and isinstance(record, Tag) and record.review_state == "review":
            raise NotAllowed(f"{record} is in review. Withdraw it before archiving it.")
        if not archived and isinstance(record, Tag) and record.equipment and record.equipment.archived:
            raise NotAllowed(f"{record} is on {record.equipment}, which is archived. Restore that first.")
        if archived and isinstance(record, Equipment) and record.tags.filter(archived=False).exists():
            raise NotAllowed(f"Tags still protect {record}. Archive them, or move them to other equipment, first.")
        if record.archived != archived:
            record.archived = archived
            record.version += 1
            if isinstance(record, Header):
                record.note_author(user)  # its warnings come and go with it
            record.save()
            writer.log(f"{'archived' if archived else 'restored'} {record.NOUN}", record)
    return record
