"""The page on which a revision is read and decided."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from datasheets.documents.completeness import missing_by_purpose
from datasheets.documents.sheet import sheet_context
from datasheets.documents.snapshot import entry_in, findings_with_reasons, units_of
from datasheets.documents.vendor_copy import CAUTION, holds_internal_text
from datasheets.models import Comment, Revision
from datasheets.review import comments, workflow
from datasheets.review.changes import all_changes
from datasheets.review.queue import queue_of
from datasheets.review.views.queue import narrowing_of
from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.engine.inputs.situation import Situation
from sizing.engine.inputs.tag import TagInput
from sizing.equipment.causes import still_open
from sizing.models import Project, Role
from sizing.pages.common import posted, whole_number
from sizing.pictures.ladders import orifice_ladder, pressure_ladder
from sizing.pictures.of_tag import case_pictures
from sizing.presentation import shown_result
from sizing.writes import NotAllowed


def _revision(project: Project, pk: int) -> Revision:
    return get_object_or_404(project.revisions.select_related("tag").defer("pdf", "tag__result"), pk=pk)


@in_project()
def review(request: HttpRequest, project: Project, revision_id: int) -> HttpResponse:
    return _page(request, project, _revision(project, revision_id))


def _page(request: HttpRequest, project: Project, revision: Revision, **typed: Any) -> HttpResponse:
    user, snapshot = signed_in(request), revision.snapshot
    result, units = snapshot["result"], units_of(snapshot)
    earlier = Revision.objects.filter(tag=revision.tag, pk__lt=revision.pk).defer("pdf")
    approved, last = earlier.approved().first(), earlier.first()
    in_review = revision.state == Revision.State.SUBMITTED
    sheet = sheet_context(snapshot, revision.signed())
    threads, waiting = list(comments.threads(revision)), narrowing_of(request).of(queue_of(user)).only("project")
    context = {
        "project": project,
        "tag": revision.tag,
        "revision": revision,
        "sheet": sheet | ({"watermark": "SUPERSEDED"} if revision.superseded else {}),
        "r": shown_result(result, units),
        "findings": findings_with_reasons(snapshot),
        "pictures": [
            orifice_ladder(result, units),
            *case_pictures(entry_in(snapshot), result, units),
            pressure_ladder(result, units),
        ],
        "comparisons": [
            {"since": other, "changes": all_changes(other.snapshot, snapshot)}
            for other in (approved, last if last and last.state == Revision.State.RETURNED else None)
            if other
        ],
        "open_causes": len(still_open(snapshot["checklist"])),
        "missing": missing_by_purpose(snapshot, "enquiry" if revision.purpose == "review" else revision.purpose),
        "caution": not in_review and holds_internal_text(revision.pdf) and CAUTION,
        "installation": _installation(snapshot["entry"]["values"]),
        "threads": threads,
        "open_threads": sum(not thread.resolved_at for thread in threads),
        "lines": comments.line_choices(revision),
        "in_review": in_review,
        "conflict_of_interest": workflow.conflict_of_interest(revision, user),
        "may_issue_alone": project.can_edit and workflow.may_issue_alone(revision, user),
        "edited_since": in_review and revision.tag.fingerprint != revision.fingerprint,
        "narrowing": narrowing_of(request),
        "previous": waiting.filter(pk__lt=revision.pk).last(),
        "next": waiting.filter(pk__gt=revision.pk).first(),
    }
    return render(request, "datasheets/review.html", context | typed)


def _installation(values: dict[str, str]) -> list[tuple[str, str, str]]:
    applicable = TagInput.applicable(Situation.of(values, {}))
    fields = [field for name, field in TagInput.fields.items() if field.group == "installation" and name in applicable]
    return [(field.label, field.help, field.shown(values.get(field.name, ""))) for field in fields]


def _refused(request: HttpRequest, project: Project, revision_id: int, error: Exception, **typed: Any) -> HttpResponse:
    """The page again, with what was typed."""
    messages.error(request, error.problems[0].message if isinstance(error, Refusal) else str(error))
    return _page(request, project, _revision(project, revision_id), **typed)


@require_POST
@in_project(Role.ENGINEER)
def decide(request: HttpRequest, project: Project, revision_id: int) -> HttpResponse:
    revision, user, data = _revision(project, revision_id), signed_in(request), posted(request)
    comment, digest = data.get("comment", ""), data.get("digest", "")
    actions = {
        "check": (lambda: workflow.check(user, revision, digest, comment), "checked"),
        "approve": (lambda: workflow.approve(user, revision, digest, comment), "approved"),
        "issue": (lambda: workflow.issue_alone(user, revision, digest, comment), "self-issued"),
        "return": (lambda: workflow.send_back(user, revision, comment), "returned"),
        "withdraw": (lambda: workflow.withdraw(user, revision), "withdrawn"),
    }
    action, _, then = data.get("action", "").partition(":")
    if action not in actions:
        return redirect(revision)
    act, done = actions[action]
    try:
        act()
    except (NotAllowed, Refusal) as error:
        return _refused(request, project, revision_id, error, typed_decision=comment)
    messages.success(request, f"{revision} is {done}.")
    onward = (revision.tag if done == "withdrawn" else revision).get_absolute_url()
    if then == "next":
        waiting = narrowing_of(request).of(queue_of(user)).only("project")
        following = waiting.filter(pk__gt=revision.pk).first() or waiting.first()
        onward = following.get_absolute_url() if following else reverse("queue")
    return redirect(onward + narrowing_of(request).query)


@require_POST
@in_project(Role.ENGINEER)
def comment(request: HttpRequest, project: Project, revision_id: int, comment_id: int | None = None) -> HttpResponse:
    revision, user, data = _revision(project, revision_id), signed_in(request), posted(request)
    text, in_place = data.get("text", ""), comment_id is not None and "HX-Request" in request.headers
    try:
        if comment_id is None:
            comments.add_comment(user, revision, data.get("line", ""), text)
        else:
            thread = get_object_or_404(Comment, pk=comment_id, parent=None, revision__tag=revision.tag)
            if "resolve" in data and whole_number(data.get("answers")) not in (None, thread.answers.count()):
                raise NotAllowed("This comment was answered meanwhile. Read that, then resolve it.")
            if text.strip() or "resolve" not in data:
                comments.answer(user, thread, text)
                text = ""
            if "resolve" in data:
                comments.resolve(user, thread)
    except (NotAllowed, Refusal) as error:
        if in_place:
            problem = error.problems[0].message if isinstance(error, Refusal) else str(error)
            return _thread(request, project, thread, problem=problem, typed_text=text)
        return _refused(
            request, project, revision_id, error, typed_text=text, typed_line=data.get("line"), typed_thread=comment_id
        )
    return _thread(request, project, thread) if in_place else redirect(f"{revision.get_absolute_url()}#comments")


def _thread(request: HttpRequest, project: Project, thread: Comment, **typed: str) -> HttpResponse:
    return render(request, "datasheets/open_thread.html", {"project": project, "thread": thread} | typed)
