"""Submitting and downloading the tags chosen in the register."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from datasheets.documents.snapshot import PURPOSES
from datasheets.review.binding import MOST_REPORTS, MOST_SHEETS, start_reports, start_sheets
from datasheets.review.bulk_submit import SUBMITTED_AT_ONCE, submit_as_job, submit_many, verdicts
from datasheets.review.comments import remark
from sizing.access import in_project, signed_in
from sizing.jobs import start_job
from sizing.models import Project, Role
from sizing.pages.common import CHANGED_MEANWHILE, page_of, query, reporting, seal
from sizing.tags.selection import Selection
from sizing.tags.views.bulk import nothing_chosen

_BINDERS = {"sheets": start_sheets, "reports": start_reports}


@in_project(Role.ENGINEER)
def submit(request: HttpRequest, project: Project) -> HttpResponse:
    selection, user = Selection.read(request.GET), signed_in(request)
    purpose = query(request, "purpose") if query(request, "purpose") in PURPOSES else "review"
    judged, back = list(verdicts(selection.tags(project), purpose)), selection.register_url(project)
    if not judged:
        return nothing_chosen(request, project, selection)
    orders = [verdict.order for verdict in judged if not verdict.obstacle]
    shown = [(one.pk, one.fingerprint, one.label, one.reused) for one in judged if not one.obstacle]
    seen, typed = seal(purpose, sorted(shown)), request.POST.get("description", "")
    if request.method == "POST" and (request.POST.get("seen") != seen or not orders):
        messages.warning(request, CHANGED_MEANWHILE.format("tags"))
    elif request.method == "POST":
        with reporting(request):
            description = remark("description", typed, 80, required=False)
            if len(orders) > SUBMITTED_AT_ONCE:
                arguments = {"orders": orders, "purpose": purpose, "description": description}
                return redirect(start_job(user, project, f"Submit {len(orders)} tags", submit_as_job, **arguments))
            messages.success(request, submit_many(user, project, orders, purpose, description))
            return redirect(back)
    judged.sort(key=lambda verdict: (bool(verdict.obstacle), not verdict.reused))
    held, ready = judged[len(orders) :], judged[: len(orders)]
    show_held = query(request, "show") == "held" or not ready
    context = {
        "project": project,
        "back": back,
        "purposes": PURPOSES,
        "purpose": purpose,
        "purpose_label": PURPOSES[purpose],
        "seen": seen,
        "description": typed.replace("\0", ""),
        "ready": len(ready),
        "reusing": sum(bool(verdict.reused) for verdict in ready),
        "held": len(held),
        "page": page_of(request, held if show_held else ready + held),
    }
    return render(request, "datasheets/bulk_submit.html", context)


@in_project()
def download(request: HttpRequest, project: Project) -> HttpResponse:
    selection = Selection.read(request.GET)
    selection = replace(selection, everything=selection.everything or not selection.ticked)
    tags = selection.tags(project)
    if request.method == "POST" and (start := _BINDERS.get(request.POST.get("kind", ""))):
        with reporting(request):
            return redirect(start(signed_in(request), project, tags.values_list("pk", flat=True)))
    context = {
        "project": project,
        "selection": selection,
        "back": selection.register_url(project),
        "count": tags.count(),
        "most_sheets": MOST_SHEETS,
        "most_reports": MOST_REPORTS,
    }
    return render(request, "datasheets/download.html", context)
