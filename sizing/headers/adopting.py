"""Specifying tags for the back pressures that their header gives."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from math import ceil, floor, log10

from django.contrib.auth.models import User
from django.db import transaction

from sizing.engine import Refusal
from sizing.engine.headers.results import Plain
from sizing.engine.inputs.entry import case_names
from sizing.engine.inputs.field import Amount
from sizing.engine.units import kinds
from sizing.engine.units.display import Units
from sizing.engine.units.numbers import exact
from sizing.entries.drafts import Draft, Surroundings, fluids_of
from sizing.entries.stored_results import Sized, with_cases
from sizing.headers.checking import stamp_of
from sizing.jobs import Progress, finish_job, no_progress
from sizing.models import Header, Job, Project, Tag
from sizing.tags.batch import Batch
from sizing.tags.saving import clean_draft
from sizing.writes import NotAllowed

MARGIN = Amount("Margin", "On top of each computed pressure.", kinds.PERCENT, (0, 1))
USUAL_MARGIN = "10 %"
ADOPTED_AT_ONCE = 50
_CHANGED = "Nothing was adopted, since the header or a tag was changed meanwhile. Check the new figures."


@dataclass(frozen=True)
class Adoption:
    tag: Tag
    draft: Draft
    sized: Sized | None
    problem: str = ""  # why it could not be sized with these values


def obstacle(header: Header) -> str:
    """Why its figures cannot be adopted now, or blank."""
    if header.archived:
        return f"{header} is archived. Restore it first."
    if header.stamp != stamp_of(header.project):
        return "The header check is stale. Bring it up to date first."
    missing = [one["message"] for one in header.outcome.get("findings", []) if one["severity"] == "error"]
    return f"Nothing can be adopted from an incomplete header. {missing[0]}" if missing else ""


def adoptions(header: Header, tag_ids: Collection[int], margin: float) -> Iterator[Adoption]:
    project, figures = header.project, header.outcome.get("tags", {})
    units, fluids = project.display_units, fluids_of(project)
    for tag in with_cases(project, project.tags.filter(pk__in=tag_ids).order_by("sort_key")):
        if tag.tag not in figures:
            raise NotAllowed(f"{tag} does not join {header}. Choose again.")
        draft = _adopted(Draft.of(tag), figures[tag.tag]["highest"], 1 + margin, units)
        surroundings = Surroundings(units, project, tag.equipment, fluids)
        try:
            entry = surroundings.entry(draft := clean_draft(draft))
            yield Adoption(tag, draft, Sized(entry, surroundings.assess(entry).result(working=False)))
        except Refusal as refusal:
            yield Adoption(tag, draft, None, refusal.problems[0].message)


def _adopted(draft: Draft, highest: Plain, factor: float, units: Units) -> Draft:
    superimposed = max(highest["superimposed_kpag"], 0) * factor
    draft.values["superimposed_back_pressure"] = _rounded_up(superimposed, kinds.GAUGE, units)
    if highest["varies"]:
        draft.values["superimposed_variable"] = "yes"
    for case, name in zip(draft.active_cases, case_names([case.values for case in draft.active_cases]), strict=True):
        if name in highest["built_up_kpa"]:
            built_up = highest["built_up_kpa"][name] * factor
            case.values["built_up_back_pressure"] = _rounded_up(built_up, kinds.DIFFERENCE, units)
    return draft


def _rounded_up(kpa: float, kind: kinds.Kind, units: Units) -> str:
    """To three figures, and no finer than a thousandth of the unit."""
    value = units.convert(kpa * 1e3, kind)
    digits = min(2 - floor(log10(value)), 3) if value > 0 else 0
    return f"{exact(round(ceil(value * 10**digits - 1e-9) / 10**digits, 3))} {kind.shown[units.system].name}"


def adopt(
    user: User,
    project: Project,
    header_id: int,
    tag_ids: Collection[int],
    margin: str,
    stamp: str,
    progress: Progress = no_progress,
) -> str:
    """`stamp` is that of the check which the user saw. Says what was done."""
    with transaction.atomic():
        batch = Batch(user, project, "adopting its header's back pressure")
        header = batch.project.headers.get(pk=header_id)
        if why := obstacle(header) or (header.stamp != stamp and _CHANGED):
            raise NotAllowed(why)
        adopted, left = 0, []
        for done, one in enumerate(adoptions(header, tag_ids, MARGIN.value(margin) or 0), 1):
            if one.sized:
                batch.tag(one.tag.pk, one.draft, one.tag.equipment, one.sized)
                adopted += 1
            else:
                left.append(one.tag.tag)
            progress(done, len(tag_ids))
        batch.save(_CHANGED)
    said = f"Tags that took the header's back pressures, with {margin} of margin: {adopted}."
    return f"{said} Left as they are, since they could not be sized for them: {', '.join(left)}." if left else said


def adopt_as_job(job: Job, progress: Progress) -> None:
    with transaction.atomic():
        job.message = adopt(job.user, job.project, progress=progress, **job.arguments)
        job.link = job.project.headers.defer("outcome").get(pk=job.arguments["header_id"]).get_absolute_url()
        finish_job(job)
