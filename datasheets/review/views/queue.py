"""The reviewer's queue, approving its clean sheets together, and where a project stands."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from datasheets.documents.completeness import missing_in
from datasheets.documents.snapshot import units_of
from datasheets.models import Revision
from datasheets.review import workflow
from datasheets.review.changes import input_changes
from datasheets.review.queue import (
    CLEAN,
    FINDINGS,
    Narrowing,
    queue_of,
    waiting,
    waits_for_correction,
    waits_for_signature,
)
from sizing.access import colleagues_of, in_project, projects_of, signed_in
from sizing.equipment.causes import still_open
from sizing.models import Project, Role
from sizing.pages.common import page_of, query, whole_number
from sizing.presentation import shown_result
from sizing.tags.register import Filters
from sizing.writes import NotAllowed

MOST_TOGETHER = 50
_LISTED = (
    "label", "purpose", "description", "state", "imported", "self_issued", "needs_check", "checked_at", "warning_count",
    "selection", "submitted_name", "submitted_at", "tag__tag", "tag__service", "tag__approved_label", "project__name",
)  # fmt: skip


def narrowing_of(request: HttpRequest) -> Narrowing:
    return Narrowing(whole_number(query(request, "project")), query(request, "findings"))


def _approvable(request: HttpRequest) -> QuerySet[Revision]:
    revisions = narrowing_of(request).of(queue_of(signed_in(request)))
    return revisions.filter(CLEAN).filter(Q(needs_check=False) | Q(checked_at__isnull=False))


def queue(request: HttpRequest) -> HttpResponse:
    user, own, narrowing = signed_in(request), query(request, "show") == "mine", narrowing_of(request)
    person = get_object_or_404(colleagues_of(user), pk=pk) if (pk := whole_number(query(request, "person"))) else user
    if own:
        revisions = waiting(user, Role.VIEWER).filter(submitted_by=user)
    else:
        revisions = queue_of(user) if person == user else queue_of(person) & waiting(user, Role.VIEWER)
    context = {
        "page": page_of(request, narrowing.of(revisions).select_related("tag", "project").only(*_LISTED)),
        "own": own,
        "colleague": person != user and person,
        "narrowing": narrowing,
        "projects": projects_of(user).filter(archived=False).order_by("name").values_list("pk", "name"),
        "findings": {key: label for key, (label, _) in FINDINGS.items()},
        "clean": 0 if own or person != user else min(_approvable(request).count(), MOST_TOGETHER),
    }
    return render(request, "datasheets/queue.html", context)


def _summary(revision: Revision) -> dict[str, Any]:
    snapshot = revision.snapshot
    before = revision.tag.revisions.approved().values_list("snapshot", flat=True).first()
    return {
        "revision": revision,
        "r": shown_result(snapshot["result"], units_of(snapshot)),
        "values": snapshot["entry"]["values"],
        "open_causes": len(still_open(snapshot["checklist"])),
        "missing": len([gap for gap in missing_in(snapshot, revision.purpose) if gap.field]),
        "changes": input_changes(before, snapshot) if before else [],
        "edited": revision.tag.fingerprint != revision.fingerprint,
    }


def _approve(request: HttpRequest, tokens: list[str]) -> None:
    approved, left_out = 0, []
    for token in tokens[:MOST_TOGETHER]:
        pk, _, digest = token.partition(":")
        visible = Revision.objects.filter(project__memberships__user=signed_in(request), pk=whole_number(pk) or 0)
        if not (revision := visible.light().first()):
            continue
        try:
            if revision.warning_count:
                raise NotAllowed("It has a warning, whose reason must be read on its own page.")
            workflow.approve(signed_in(request), revision, digest)
            approved += 1
        except (NotAllowed, PermissionDenied, Http404) as error:
            left_out.append(f"{revision} is left out. {error}")
    messages.success(request, f"Sheets approved: {approved}.")
    for message in left_out:
        messages.warning(request, message)


def approve_together(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        _approve(request, request.POST.getlist("r"))
        return redirect(reverse("queue") + narrowing_of(request).query)
    revisions = _approvable(request).select_related("tag", "project").defer("pdf", "tag__result")[:MOST_TOGETHER]
    return render(request, "datasheets/approve_together.html", {"rows": [_summary(one) for one in revisions]})


@in_project()
def standing(request: HttpRequest, project: Project) -> HttpResponse:
    """A part of the register, which loads it apart so as not to wait for the checklists."""
    if "HX-Request" not in request.headers:
        return redirect(project)
    context = {
        "project": project,
        "signatures": waits_for_signature(project),
        "corrections": waits_for_correction(project),
        "holds": Filters(findings="holds").tags(project).count(),
        "causes": Filters(findings="causes").tags(project).count(),
    }
    return render(request, "datasheets/standing.html", context)
