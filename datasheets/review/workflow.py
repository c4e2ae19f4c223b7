"""Submit, check, approve, return and withdraw. Each holds the tag's lock, so two of them never cross."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.utils import timezone

from datasheets.attachments.keeping import in_force
from datasheets.documents.completeness import incomplete, missing_in, unprintable_in, unprintable_text
from datasheets.documents.sheet_print import sheet_pdf
from datasheets.documents.snapshot import PURPOSES, digest_of, entry_in, findings_with_reasons, keyed_findings
from datasheets.models import Revision
from datasheets.notices import notify, reviewers_of
from datasheets.review.authorship import authors_of
from datasheets.review.comments import add_comment, open_comments, remark
from datasheets.review.freezing import seal_of, snapshot_of
from datasheets.review.labels import FIRM_PURPOSES, next_label
from datasheets.review.recheck import worse_today
from sizing.access import name_of
from sizing.differences import difference
from sizing.engine.refusal import Problem, Refusal, refuse
from sizing.entries.drafts import fingerprint
from sizing.entries.stored_results import resize
from sizing.headers.checking import bring_up_to_date, require_fresh
from sizing.models import Project, Role, Tag
from sizing.presentation import selection_text
from sizing.writes import NotAllowed, Writer, writing


def submit(
    user: User,
    tag: Tag,
    *,
    purpose: str = "review",
    description: str = "",
    reasons: Mapping[str, str] | None = None,
    version: int | None = None,
    seen: str | None = None,
    quiet: bool = False,
) -> Revision:
    """Freezes the working data. `reasons` are keyed by `keyed_findings`; `seen` is the fingerprint the user saw,
    or the `seal_of` the whole snapshot.

    A Refusal names "purpose", "description", or the key of a warning that has no reason.
    `quiet` leaves it to the caller to tell the reviewers.
    """
    if purpose not in PURPOSES:
        raise refuse("purpose", f"Choose one of: {', '.join(PURPOSES)}.")
    description = " ".join(remark("description", description, 80, required=False).split())
    if tag.header_node:
        bring_up_to_date(user, tag.project)
    with writing(user, tag.project) as writer:
        tag = writer.lock(tag, version)
        if tag.header_node:
            require_fresh(writer.project)
        if tag.archived or tag.review_state == "review":
            raise NotAllowed(
                f"{tag} is archived. Restore it first."
                if tag.archived
                else f"{tag} is already in review. Withdraw that revision first."
            )
        try:
            snapshot = snapshot_of(tag)
        except Refusal as refusal:
            raise NotAllowed(f"{tag} cannot be sized yet. {refusal.problems[0].message}") from refusal
        if seen not in (None, fingerprint(entry_in(snapshot)), seal_of(snapshot)):
            raise NotAllowed(
                f"{tag} was changed after this page was opened, or its checklist or files were. Check it once more, "
                "then submit."
            )
        findings = keyed_findings(snapshot["result"]["findings"])
        if error := next((finding for finding in findings.values() if finding["severity"] == "error"), None):
            raise NotAllowed(f"{tag} has an error, which blocks submission. {error['message']}")
        if tag.holds and purpose in FIRM_PURPOSES:
            raise refuse("purpose", f"{tag} has open holds. Lift them first, or issue it for review or enquiry.")
        if demands_complete(writer.project, purpose) and (gaps := missing_in(snapshot, purpose)):
            raise refuse("purpose", incomplete(gaps))
        snapshot["reasons"] = _reasons(findings, reasons or {})
        if blank := unprintable_in(snapshot, {"What changed": description, "Your name": name_of(user)}):
            raise NotAllowed(f"{tag} cannot be submitted. {blank}")
        in_force(tag).update(frozen=True)

        resize(tag, None)
        revision = Revision.objects.create(
            project=writer.project,
            tag=tag,
            label=next_label(tag.approved_label, purpose),
            purpose=purpose,
            description=description,
            snapshot=snapshot,
            digest=digest_of(snapshot),
            fingerprint=tag.fingerprint,
            editors=sorted(authors_of(tag, snapshot)),
            own_editors=tag.editors,
            equipment_id=tag.equipment_id,
            needs_check=writer.project.requires_checker == "yes",
            warning_count=len(snapshot["reasons"]),
            selection=selection_text(snapshot["result"]),
            submitted_by=user,
            submitted_name=name_of(user),
        )
        tag.review_state, tag.editors, tag.reasons = "review", [], tag.reasons | snapshot["reasons"]
        tag.upgrade_note = ""
        tag.save(update_fields=["review_state", "editors", "reasons", "upgrade_note"])
        given = [
            difference(f"Reason for the warning “{finding['message']}”", "", finding["reason"])
            for finding in findings_with_reasons(snapshot)
            if finding["reason"]
        ]
        writer.log(f"submitted Rev {revision.label} ({PURPOSES[purpose].lower()}) of", tag, given)
        if not quiet:
            notify(_free_reviewers(revision), revision, f"{name_of(user)} submitted {revision} for your review.")
    return revision


def unissued_description(tag: Tag) -> str:
    """What changed, as a submission said that came back. It still holds for the next."""
    last = tag.revisions.values("state", "description").first()
    return last["description"] if last and last["state"] != Revision.State.APPROVED else ""


def demands_complete(project: Project, purpose: str) -> bool:
    return project.requires_complete == "yes" and purpose in FIRM_PURPOSES


def _reasons(findings: dict[str, dict[str, str]], given: Mapping[str, str]) -> dict[str, str]:
    reasons, problems = {}, list[Problem]()
    for key, finding in findings.items():
        if finding["severity"] == "warning":
            try:
                reasons[key] = remark(
                    key, given.get(key, ""), 1000, f"The warning {finding['code']} needs a reason why it is acceptable."
                )
            except Refusal as refusal:
                problems += refusal.problems
    if problems:
        raise Refusal(*problems)
    return reasons


def _free_reviewers(revision: Revision) -> list[User]:
    return [user for user in reviewers_of(revision.project) if not conflict_of_interest(revision, user)]


def conflict_of_interest(revision: Revision, user: User) -> str:
    """Why this user may not sign the revision next; blank if they may."""
    if user.pk == revision.submitted_by_id:
        return "You submitted this revision, so someone else must sign it."
    if user.pk in revision.editors:
        return "You changed this revision's data, or wrote its checklist or reasons, so someone else must sign it."
    if user.pk == revision.checked_by_id:
        return "You checked this revision, so someone else must approve it."
    return ""


@contextmanager
def _in_review(
    user: User, revision: Revision, role: Role, digest: str | None = None, independent: bool = True
) -> Iterator[tuple[Writer, Revision]]:
    with writing(user, revision.project, role) as writer:
        tag = writer.lock(Tag(pk=revision.tag_id))
        current = Revision.objects.get(pk=revision.pk)
        current.tag, current.project = tag, writer.project
        if current.state != Revision.State.SUBMITTED:
            raise NotAllowed(f"{current} was already {current.state} by {current.decided_name}.")
        if digest is not None and digest != current.digest:
            raise NotAllowed("This is not the revision that you saw. Open it again, and review what it shows.")
        if digest is not None and independent and (conflict := conflict_of_interest(current, user)):
            raise NotAllowed(conflict)
        yield writer, current


def check(user: User, revision: Revision, digest: str, comment: str = "") -> Revision:
    """A comment stays open, so that nobody approves without having read it."""
    with _in_review(user, revision, Role.REVIEWER, digest) as (writer, revision):
        if not revision.awaits_check:
            raise NotAllowed(f"{revision} needs no further check.")
        if blank := unprintable_text("Your name", name_of(user)):
            raise NotAllowed(blank)
        if remark("comment", comment, required=False):
            add_comment(user, revision, "", comment)
        revision.checked_by, revision.checked_name, revision.checked_at = user, name_of(user), timezone.now()
        revision.save(update_fields=["checked_by", "checked_name", "checked_at"])
        writer.log(f"checked Rev {revision.label} of", revision.tag)
        notify(_free_reviewers(revision), revision, f"{name_of(user)} checked {revision}; it is ready for approval.")
    return revision


def approve(user: User, revision: Revision, digest: str, comment: str = "") -> Revision:
    """The PDF is made and stored in the same transaction; after that the database refuses any change."""
    comment = remark("comment", comment, required=False)
    with _in_review(user, revision, Role.REVIEWER, digest) as (writer, revision):
        if revision.awaits_check:
            raise NotAllowed(f"{revision} must be checked before it is approved.")
        _check_issuable(writer, revision)
        _decide(writer, revision, Revision.State.APPROVED, comment)
    return revision


def issue_alone(user: User, revision: Revision, digest: str, comment: str = "") -> Revision:
    """Approval by one of its authors, where the project allows that. Every document of it says so."""
    comment = remark("comment", comment, required=False)
    with _in_review(user, revision, Role.ENGINEER, digest, independent=False) as (writer, revision):
        if writer.project.allows_self_issue != "yes":
            raise NotAllowed("This project does not allow self-issue. A manager can allow it in its settings.")
        if not may_issue_alone(revision, user):
            raise NotAllowed(f"You did not work on {revision}, so it is not yours to issue.")
        _check_issuable(writer, revision)
        revision.self_issued = True
        _decide(writer, revision, Revision.State.APPROVED, comment)
    return revision


def may_issue_alone(revision: Revision, user: User) -> bool:
    return revision.project.allows_self_issue == "yes" and user.pk in (revision.submitted_by_id, *revision.editors)


def _check_issuable(writer: Writer, revision: Revision) -> None:
    if worse := worse_today(revision.snapshot):
        raise NotAllowed(f"{revision} was sized before prvweb was upgraded. {worse} Return it, to be submitted anew.")
    if demands_complete(writer.project, revision.purpose) and (gaps := missing_in(revision.snapshot, revision.purpose)):
        raise NotAllowed(f"{incomplete(gaps)} Return it.")
    signed = {
        "What changed": revision.description,
        "The submitter's name": revision.submitted_name,
        "The checker's name": revision.checked_name,
        "Your name": name_of(writer.user),
    }
    if blank := unprintable_in(revision.snapshot, signed):
        raise NotAllowed(f"{revision} cannot be approved. {blank}")
    if count := open_comments(revision.tag).count():
        raise NotAllowed(
            f"{count} comment{'s are' if count > 1 else ' is'} still open. Resolve that, or return the revision."
        )


def send_back(user: User, revision: Revision, comment: str) -> Revision:
    comment = remark("comment", comment, missing="Say what must change before you return it.")
    with _in_review(user, revision, Role.REVIEWER) as (writer, revision):
        _decide(writer, revision, Revision.State.RETURNED, comment)
    return revision


def withdraw(user: User, revision: Revision) -> Revision:
    with _in_review(user, revision, Role.ENGINEER) as (writer, revision):
        _decide(writer, revision, Revision.State.WITHDRAWN, "")
    return revision


def _decide(writer: Writer, revision: Revision, state: str, comment: str) -> None:
    user, tag = writer.user, revision.tag
    revision.state, revision.decision_comment = state, comment
    revision.decided_by, revision.decided_name, revision.decided_at = user, name_of(user), timezone.now()
    tag.review_state = "returned" if state == Revision.State.RETURNED else ""
    if state == Revision.State.APPROVED:
        revision.pdf = sheet_pdf(revision.snapshot, revision.signed())
        revision.pdf_sha256 = hashlib.sha256(revision.pdf).hexdigest()
        tag.approved_label, tag.approved_fingerprint = revision.label, revision.fingerprint
        tag.approval_imported = False
    decided = ["state", "self_issued", "decision_comment", "decided_by", "decided_name", "decided_at"]
    revision.save(update_fields=[*decided, "pdf", "pdf_sha256"])
    tag.save(update_fields=["review_state", "approved_label", "approved_fingerprint", "approval_imported"])
    verb = "withdrew" if state == Revision.State.WITHDRAWN else "self-issued" if revision.self_issued else state
    writer.log(f"{verb} Rev {revision.label} of", tag, [difference("Comment", "", comment)] if comment else [])
    concerned = [person for person in (revision.submitted_by, revision.checked_by) if person and person != user]
    notify(concerned, revision, f"{name_of(user)} {verb} {revision}. {comment}")
