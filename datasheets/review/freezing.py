"""Freezing a stored tag into a snapshot."""

from datasheets.attachments.keeping import listed
from datasheets.documents.sheet import changed_lines
from datasheets.documents.snapshot import Snapshot, entry_in, make_snapshot
from datasheets.models import Revision
from sizing.entries.drafts import entry_of, fingerprint
from sizing.entries.stored_results import with_header_findings
from sizing.equipment.checklist import checklist
from sizing.models import Tag
from sizing.pages.common import seal


def snapshot_of(tag: Tag) -> Snapshot:
    """Of the working data, sized afresh. Raises Refusal if they cannot be sized."""
    project = tag.project
    entry, surroundings = entry_of(tag)
    logo = {"logo": project.logo_address} if project.logo_id else {}
    snapshot = make_snapshot(entry, surroundings.assess(entry), project.inputs() | logo)
    approved = list(Revision.objects.filter(tag=tag).approved().light().order_by("pk"))
    return snapshot | {
        "result": with_header_findings(snapshot["result"], tag.header_findings),
        "case_ids": [case.pk for case in tag.cases.all() if not case.archived],
        "reasons": tag.reasons,
        "checklist": checklist(tag.equipment) if tag.equipment else [],
        "attachments": listed(tag),
        "earlier_revisions": [revision.signed() for revision in approved],
        "changed_lines": changed_lines(snapshot, approved[-1].snapshot) if approved else [],
    }


def seal_of(snapshot: Snapshot) -> str:
    """Of all in it that somebody else can change while it is about to be submitted."""
    findings = [finding["message"] for finding in snapshot["result"]["findings"]]
    return seal(fingerprint(entry_in(snapshot)), findings, snapshot["checklist"], snapshot["attachments"])
