"""Writing a tag with its cases."""

from collections.abc import Mapping

from django.contrib.auth.models import User
from django.db import IntegrityError

from sizing.differences import Difference
from sizing.engine.inputs.case import spread_saturation
from sizing.engine.inputs.entry import MOST_CASES
from sizing.engine.inputs.field import visible
from sizing.engine.inputs.tag import TagInput, spread_designation
from sizing.engine.refusal import Problem, Refusal, refuse
from sizing.entries.drafts import CaseDraft, Draft, Surroundings, fluids_of
from sizing.entries.stored_results import Sized, fill_result
from sizing.models import Case, Equipment, Project, Tag
from sizing.projects.saving import write_record
from sizing.stored_inputs import CASE_FIELDS, TAG_FIELDS, VESSEL_FIELDS
from sizing.tags.references import SeenEquipment, check_fluids, check_meanings, new_equipment
from sizing.writes import NotAllowed, Writer, check_name, cleaned, writing

DRAFT_FIELDS = TagInput.fields | VESSEL_FIELDS
MOST_STORED_CASES = 2 * MOST_CASES


def save_tag(
    user: User,
    project: Project,
    draft: Draft,
    tag: Tag | None = None,
    version: int | None = None,
    seen: SeenEquipment | None = None,
    meant: Mapping[str, int] | None = None,
) -> Tag:
    """Makes the tag equal to the draft, whose values may be as typed. A tag that cannot be sized yet is still saved.

    Raises Refusal for text that cannot be read, Conflict if `version` is not the stored one, and Unseen if the
    equipment is not as `seen`, or a name no longer means what it `meant`.
    """
    name = visible(draft.values.get("equipment", ""))
    is_new = bool(name) and not project.equipment.filter(name__iexact=name).exists()
    shared = is_new or any(draft.values.get(field) for field in VESSEL_FIELDS)
    try:
        with writing(user, project, whole_project=shared) as writer:
            # A conflict comes first, since the form then follows a renaming by itself.
            if meant and (not tag or writer.project.tags.filter(pk=tag.pk, version=version or 0).exists()):
                check_meanings(writer.project, draft, meant)
            return write_tag(writer, draft, tag, version, seen=seen)
    except IntegrityError as error:
        if "tag_number_is_unique" not in str(error):
            raise
        raise refuse("tag", "Someone has just taken this tag number. Choose another.") from error


def share_mawp(user: User, tag: Tag) -> Equipment:
    """Moves the tag's MAWP to its equipment, where it holds for all its tags. It never replaces another."""
    with writing(user, tag.project, whole_project=True) as writer:
        tag = writer.lock(tag, tag.version)
        draft, equipment = Draft.of(tag), tag.equipment
        if not (equipment and (mawp := draft.values.pop("mawp", ""))):
            raise NotAllowed("The MAWP stays on the tag. To move it, name the equipment and type its MAWP.")
        if equipment.mawp not in ("", mawp):
            raise NotAllowed(
                f"The MAWP stays on the tag, since {equipment} has {equipment.mawp}. Change that on its page."
            )
        kept = equipment.authors.get("mawp", []) if equipment.mawp else []
        equipment = write_record(writer, equipment, {"mawp": mawp})
        equipment.authors["mawp"] = sorted({user.pk, *writers_of(tag), *kept})
        equipment.save(update_fields=["authors"])
        write_tag(writer, draft, tag)
    return equipment


def writers_of(tag: Tag) -> set[int]:
    """All who ever wrote to it, for values that move on from it."""
    logged = tag.changes.filter(action__regex="^(created|changed) tag").values_list("user", flat=True)
    return {*editors_since(tag, 0), *filter(None, logged)}


def editors_since(tag: Tag, revision_id: int) -> set[int]:
    """Of its own data. Submitting moves them from the tag to its revision."""
    submitted = tag.revisions.filter(pk__gt=revision_id).values_list("own_editors", "editors")
    return set(tag.editors).union(*(every if own is None else own for own, every in submitted))


def write_tag(
    writer: Writer,
    draft: Draft,
    tag: Tag | None = None,
    version: int | None = None,
    *,
    seen: SeenEquipment | None = None,
    how: str = "",
) -> Tag:
    """For a caller that holds the project; the whole of it, if the draft touches equipment. `how` goes into the log."""
    draft = clean_draft(draft)
    created = tag is None
    if tag:
        tag = writer.lock(tag, version)
        if tag.archived:
            raise NotAllowed(f"{tag} is archived. Restore it before changing it.")
    equipment = _equipment(writer, draft, seen)
    # Writing the equipment has sized this tag again, so read it anew.
    tag = (
        (writer.lock(tag) if draft.values.keys() & VESSEL_FIELDS.keys() else tag)
        if tag
        else Tag(project=writer.project)
    )
    number, stored, fluids = tag.tag, [] if created else list(tag.cases.all()), fluids_of(writer.project)
    check_fluids(draft, stored, fluids)
    surroundings = Surroundings(writer.project.display_units, writer.project, equipment, fluids)
    changes, cases = revise(tag, stored, draft, surroundings, writer.user)
    if created or number != tag.tag:
        check_name(tag)
    if not changes:
        return tag
    tag.save()
    for case in cases:
        case.tag = tag
        if case.pk:
            case.save()
    Case.objects.bulk_create([case for case in cases if not case.pk])
    writer.log(f"{'created' if created else 'changed'} tag{how and f' by {how}'}", tag, changes)
    if not created:
        del tag.status  # the database derives it, so read it anew when asked
    return tag


def revise(
    tag: Tag, stored: list[Case], draft: Draft, surroundings: Surroundings, user: User, sized: Sized | None = None
) -> tuple[list[Difference], list[Case]]:
    """Makes the tag equal to a clean draft and sizes it, unsaved. Returns what differs, and the cases to save."""
    before = Draft.of(tag, stored)
    tag.assign({name: draft.values.get(name, "") for name in TAG_FIELDS})
    tag.equipment = surroundings.equipment
    cases = _cases({case.pk: case for case in stored}, draft.cases)
    after = Draft.of(tag, cases)
    if changes := after.differences_from(before):
        fill_result(tag, surroundings.entry(after), surroundings, user, sized)
        tag.editors = sorted({*tag.editors, user.pk})  # also of an archived case, which the fingerprint leaves out
        tag.version += 1
    unchanged = {(case.id, position) for position, case in enumerate(before.cases) if case in after.cases}
    return changes, [case for case in cases if (case.pk, case.position) not in unchanged]


def clean_draft(draft: Draft) -> Draft:
    """In stored form and without blanks. A problem's `case` counts all of the draft's cases."""
    problems: list[Problem] = []
    records = []
    for index, typed in enumerate(
        [spread_designation(draft.values), *(spread_saturation(case.values) for case in draft.cases)]
    ):
        try:
            stored = cleaned(CASE_FIELDS if index else DRAFT_FIELDS, typed, index - 1 if index else None)
            records.append({name: text for name, text in stored.items() if text})
        except Refusal as refusal:
            problems += refusal.problems
    if len(draft.active_cases) > MOST_CASES or len(draft.cases) > MOST_STORED_CASES:
        problems.append(Problem("case", f"A tag holds at most {MOST_CASES} cases, and as many archived. Split it."))
    if problems:
        raise Refusal(*problems)
    cases = [CaseDraft(values, case.id, case.archived) for values, case in zip(records[1:], draft.cases, strict=True)]
    return Draft(records[0], cases)


def _equipment_name(draft: Draft) -> str:
    """Vessel data need equipment to be saved on, so the tag lends its number if none is named."""
    has_vessel = draft.values.keys() & VESSEL_FIELDS.keys()
    return draft.values.get("equipment") or (f"{draft.values.get('tag', '')} vessel" if has_vessel else "")


def equipment_for(project: Project, draft: Draft) -> Equipment | None:
    return next(iter(project.equipment.filter(name__iexact=_equipment_name(draft))[:1]), None)


def _equipment(writer: Writer, draft: Draft, seen: SeenEquipment | None) -> Equipment | None:
    vessel = {name: text for name, text in draft.values.items() if name in VESSEL_FIELDS}
    if not (name := _equipment_name(draft)):
        return None
    equipment = equipment_for(writer.project, draft)
    if seen:
        seen.check(writer.project, name, equipment, vessel)
    if equipment and equipment.archived:
        raise refuse("equipment", f"{equipment} is archived. Restore it, or name other equipment.")
    if equipment is None:
        return write_record(writer, new_equipment(writer.project, name), vessel | {"name": name})
    return write_record(writer, equipment, vessel) if vessel else equipment


def _cases(stored: dict[int, Case], drafts: list[CaseDraft]) -> list[Case]:
    """A stored case that the draft leaves out is archived, never deleted."""
    left, cases = dict(stored), []
    for index, draft in enumerate(drafts):
        if draft.id is not None and draft.id not in left:
            raise Refusal(
                Problem("case", "This case does not belong to the tag, or is given twice. Reload the tag.", index)
            )
        case = Case() if draft.id is None else left.pop(draft.id)
        case.assign({name: draft.values.get(name, "") for name in CASE_FIELDS})
        case.archived = draft.archived
        cases.append(case)
    for case in left.values():
        case.archived = True
    cases += left.values()
    for position, case in enumerate(cases):
        case.position = position
    return cases
