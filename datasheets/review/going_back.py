"""Giving a tag the inputs of one of its approved revisions again."""

from collections.abc import Mapping

from django.contrib.auth.models import User

from datasheets.documents.snapshot import entry_in
from datasheets.models import Revision
from sizing.engine.inputs.entry import FIELDS
from sizing.entries.drafts import CaseDraft, Draft, entry_of
from sizing.models import Tag
from sizing.stored_inputs import VESSEL_FIELDS
from sizing.tags.references import renamed_equipment
from sizing.tags.saving import write_tag
from sizing.writes import NotAllowed, writing


def _own(values: Mapping[str, str], origins: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name, text in values.items() if name not in origins and name not in VESSEL_FIELDS}


def _name_today(revision: Revision, tag: Tag, name: str) -> str:
    """Of the revision's equipment. One that is imported, or older than that record, knows only the name."""
    items = tag.project.equipment
    found = (
        items.filter(pk=revision.equipment_id or 0).first()
        or items.filter(pk=tag.equipment_id or 0, former_names__contains=[name.casefold()]).first()
        or items.filter(name__iexact=name).first()
        or renamed_equipment(tag.project, name)
    )
    return str(found or name)


def take_inputs_of(user: User, revision: Revision, version: int) -> list[str]:
    """The tag keeps its number, and what it inherits is left to its sources. Returns what still differs."""
    if revision.state != Revision.State.APPROVED:
        raise NotAllowed(f"{revision} was not approved. Only an approved revision's inputs can be taken back.")
    then = entry_in(revision.snapshot)
    origins = then.case_origins or [{} for _ in then.cases]
    with writing(user, revision.project, whole_project=True) as writer:
        tag = writer.lock(revision.tag, version)
        values = _own(then.values, then.origins) | {"tag": tag.tag}
        if name := values.get("equipment"):
            values["equipment"] = _name_today(revision, tag, name)
        cases = [
            CaseDraft(_own(case, inherited), pk)
            for case, inherited, pk in zip(then.cases, origins, revision.snapshot["case_ids"], strict=True)
        ]
        tag = write_tag(writer, Draft(values, cases), tag, how=f"going back to Rev {revision.label}")
        if revision.self_issued or revision.imported:  # nobody here has reviewed what comes back
            Tag.objects.filter(pk=tag.pk).update(editors=sorted({*tag.editors, *revision.editors}))
        now = entry_of(writer.lock(tag))[0]
    renamed = {"equipment": values["equipment"]} if name else {}
    pairs = zip((then.values | renamed, *then.cases), (now.values, *now.cases), strict=True)
    left = [FIELDS[name].label for old, new in pairs for name in old | new if old.get(name) != new.get(name)]
    return [*dict.fromkeys(left), *(["the maker's series"] if then.series != now.series else [])]
