"""Who wrote what a revision freezes. None of them may check or approve it."""

from collections.abc import Iterator, Mapping

from datasheets.attachments.keeping import in_force
from datasheets.documents.snapshot import Snapshot, entry_in
from datasheets.models import Revision
from sizing.differences import reworded
from sizing.engine.inputs.entry import Entry
from sizing.entries.drafts import Draft, Surroundings, entry_of
from sizing.headers.loading import nodes_of
from sizing.models import Authored, Tag
from sizing.tags.saving import editors_since


def authors_of(tag: Tag, snapshot: Snapshot) -> set[int]:
    """`snapshot` is of the tag's working data. What stands unchanged from the last review here has been reviewed."""
    approved = Revision.objects.filter(tag=tag, imported=False, self_issued=False).approved().defer("pdf").first()
    reviewed = approved.snapshot if approved else None
    return {
        *editors_since(tag, approved.pk if approved else 0),
        *_of_inherited_values(tag, entry_in(reviewed) if reviewed else None),
        *_of_checklist(tag, snapshot["checklist"], reviewed["checklist"] if reviewed else []),
        *_of_attachments(tag, reviewed.get("attachments", []) if reviewed else []),
        *_of_header(tag, approved),
        *_of_reasons(tag, snapshot["reasons"]),
    }


def _of_header(tag: Tag, approved: Revision | None) -> Iterator[int]:
    """Any of its pipes and events can decide whether the tag has a warning."""
    node = tag.header_node.casefold()
    joined = approved and entry_in(approved.snapshot).values.get("header_node", "").casefold() == node
    for header in tag.project.headers.defer("outcome") if node else ():
        if node in nodes_of(header.pipes):
            yield from header.authors_since(approved.submitted_at if approved and joined else None)


def _of_inherited_values(tag: Tag, reviewed: Entry | None) -> Iterator[int]:
    entry, surroundings = entry_of(tag)
    known = reviewed or Entry({}, [])
    for source, names, own, used in _offered(Draft.of(tag), entry, surroundings):
        peers = [
            case for case in known.cases if all(case.get(name) == used.get(name) for name in ("scenario", "fluid"))
        ]
        if used is entry.values:
            peers = [known.values] if reviewed else []
        elif used is entry.series:
            peers = [known.series] if reviewed else []
        for name in names & source.authors.keys() - own.keys():
            # A value that someone has cleared counts as well: the blank is theirs.
            takes_effect = name in used or not getattr(source, name)
            if takes_effect and not any(record.get(name) == used.get(name) for record in peers):
                yield from source.authors[name]


def _offered(
    draft: Draft, entry: Entry, surroundings: Surroundings
) -> Iterator[tuple[Authored, set[str], Mapping[str, str], Mapping[str, str]]]:
    """Each source with the fields that it offers, and the own and the final values of the tag or case that inherits."""
    for source, names in surroundings.sources_of_tag():
        yield source, set(names), draft.values, entry.values
    if series := surroundings.series_named(entry.values.get("maker_series", "")):
        yield series, set(series.INPUTS), {}, entry.series
    for case, used in zip(draft.active_cases, entry.cases, strict=True):
        for source, names in surroundings.sources_of_case(case.values):
            yield source, set(names), case.values, used


def _of_checklist(tag: Tag, lines: list[dict[str, str]], reviewed: list[dict[str, str]]) -> Iterator[int]:
    states = {line["cause"]: line["state"] for line in lines if line not in reviewed}
    for answer in tag.equipment.scenario_entries.all() if tag.equipment else ():
        if states.get(answer.cause) == ("sized" if answer.case_id else "not_credible"):
            yield from answer.authors


def _of_attachments(tag: Tag, reviewed: list[dict[str, str]]) -> Iterator[int]:
    known = {(one["name"], one["description"], one["sha256"]) for one in reviewed}
    for one in in_force(tag):
        if one.added_by_id and (one.name, one.description, one.sha256) not in known:
            yield one.added_by_id


def _of_reasons(tag: Tag, reasons: Mapping[str, str]) -> Iterator[int]:
    """A reason vouches for each revision anew, so it stays with whoever first gave it, even once approved."""
    earlier = list(tag.revisions.order_by("pk").values_list("submitted_by", "snapshot__reasons"))
    for key, reason in reasons.items():
        texts = set()
        for author, given in earlier:
            text = (given or {}).get(key)
            if author and text and text not in texts and reworded(text, reason):
                yield author
            texts.add(text)
