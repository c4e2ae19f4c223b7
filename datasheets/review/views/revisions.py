"""A tag's revisions, and submitting the next."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from datasheets.documents.completeness import missing_by_purpose
from datasheets.documents.snapshot import keyed_findings
from datasheets.documents.vendor_copy import CAUTION, holds_internal_text
from datasheets.models import Revision
from datasheets.notices import reviewers_of
from datasheets.review import workflow
from datasheets.review.authorship import authors_of
from datasheets.review.changes import all_changes
from datasheets.review.forms import SubmitForm
from datasheets.review.freezing import seal_of, snapshot_of
from datasheets.review.going_back import take_inputs_of
from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.equipment.causes import still_open
from sizing.models import Project, Role
from sizing.pages.common import reporting, whole_number
from sizing.presentation import shown_result
from sizing.writes import NotAllowed


@in_project()
def revisions(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag = get_object_or_404(project.tags, pk=tag_id)
    revisions = tag.revisions.defer("snapshot")
    revealing = [revision for revision in revisions if holds_internal_text(revision.pdf)]
    context = {"project": project, "tag": tag, "revisions": revisions, "revealing": revealing, "caution": CAUTION}
    return render(request, "datasheets/revisions.html", context)


@in_project()
def latest_revision(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag = get_object_or_404(project.tags, pk=tag_id)
    latest = tag.revisions.light().first()
    return redirect(latest) if latest else redirect("revisions", project.pk, tag.pk)


@in_project(Role.ENGINEER)
def submit(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag, user = get_object_or_404(project.tags, pk=tag_id), signed_in(request)
    try:
        snapshot = snapshot_of(tag)
    except Refusal as refusal:
        messages.error(request, f"{tag} cannot be submitted until it is sized. {refusal.problems[0].message}")
        return redirect(tag)
    findings = keyed_findings(snapshot["result"]["findings"])
    warnings = {key: finding for key, finding in findings.items() if finding["severity"] == "warning"}
    seen, last = seal_of(snapshot), tag.revisions.light().first()
    initial = tag.reasons | {"seen": seen, "purpose": last.purpose if last else "review"}
    initial["description"], alone = workflow.unissued_description(tag), "alone" in request.POST
    form = SubmitForm(warnings, request.POST.copy() if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        data = form.cleaned_data
        try:
            options = {name: data[name] for name in ("purpose", "description", "seen")}
            with transaction.atomic():
                revision = workflow.submit(user, tag, reasons=data, quiet=alone, **options)
                if alone:
                    workflow.issue_alone(user, revision, revision.digest)
        except Refusal as refusal:
            for problem in refusal.problems:
                form.add_error(problem.field if problem.field in form.fields else None, problem.message)
        except NotAllowed as error:
            messages.error(request, str(error))
        else:
            messages.success(request, f"{revision} is {'self-issued' if alone else 'submitted'}.")
            return redirect(revision)
    if form.is_bound:
        form.data["seen"] = seen  # type: ignore[index]
    approved = Revision.objects.filter(tag=tag).approved().defer("pdf").first()
    context = {
        "project": project,
        "tag": tag,
        "form": form,
        "r": shown_result(snapshot["result"], project.display_units),
        "errors": [finding for finding in findings.values() if finding["severity"] == "error"],
        "open_causes": still_open(snapshot["checklist"]),
        "missing": missing_by_purpose(snapshot, "as_built" if tag.approved_label.isdigit() else "purchase"),
        "approved": approved,
        "changes": all_changes(approved.snapshot, snapshot) if approved else {},
        "no_reviewer": not reviewers_of(project).exclude(pk__in=[user.pk, *authors_of(tag, snapshot)]).exists(),
    }
    return render(request, "datasheets/submit.html", context)


@require_POST
@in_project(Role.ENGINEER)
def go_back(request: HttpRequest, project: Project, revision_id: int) -> HttpResponse:
    revision = get_object_or_404(project.revisions.defer("pdf"), pk=revision_id)
    with reporting(request):
        left = take_inputs_of(signed_in(request), revision, whole_number(request.POST.get("version")) or 0)
        messages.success(request, f"{revision.tag} has the inputs of Rev {revision.label} again.")
        if left:
            messages.warning(request, f"These are not the tag's own, and stay as they are today: {', '.join(left)}.")
    return redirect(revision.tag)
