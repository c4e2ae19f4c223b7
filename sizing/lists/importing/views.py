"""Importing a valve list: the file, its columns, and the preview."""

import json
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from sizing.access import in_project, signed_in
from sizing.lists import MOST_BYTES, Answers, FileRefused
from sizing.lists.importing.columns_form import ColumnsForm
from sizing.lists.importing.fixes import MOST_TEXTS
from sizing.lists.importing.lines import CHANGED, ERROR, NEW, UNCHANGED
from sizing.lists.importing.steps import advance
from sizing.lists.importing.survey import Survey
from sizing.lists.importing.uploads import KEPT_DAYS, receive, remembered
from sizing.models import Project, Role, Upload
from sizing.pages.common import changed_controls, page_of, posted, query, reporting, seal
from sizing.presentation import Shown
from sizing.writes import NotAllowed

KINDS = {ERROR: "Errors", NEW: "New", CHANGED: "Changed", "incomplete": "Incomplete", UNCHANGED: "Unchanged"}
_ANSWERED_MEANWHILE = (
    "The columns or corrections were changed after that page was opened. Only what you changed on it, from what it "
    "first showed, was taken. Check them once more."
)


@in_project(Role.ENGINEER)
def start(request: HttpRequest, project: Project) -> HttpResponse:
    error, pasted = "", request.POST.get("pasted", "")
    if request.method == "POST":
        try:
            return _receive(request, project, pasted)
        except (FileRefused, NotAllowed) as refusal:
            error = str(refusal)
    unfinished = project.uploads.filter(user=signed_in(request), imported=False).exclude(survey={})
    context = {
        "project": project,
        "error": error,
        "pasted": pasted.replace("\0", ""),
        "unfinished": unfinished.only("project", "name", "created_at").order_by("-pk"),
        "kept_days": KEPT_DAYS,
    }
    return render(request, "sizing/importing/start.html", context)


def _receive(request: HttpRequest, project: Project, pasted: str) -> HttpResponse:
    file = request.FILES.get("file")
    if bool(file) == bool(pasted.strip()):
        raise NotAllowed("Give a file or pasted cells, not both." if file else "Choose a file, or paste its cells.")
    # The byte-order mark states the encoding, so that none is guessed.
    content = file.read(MOST_BYTES + 1) if file else pasted.encode("utf-8-sig", "replace")
    upload = receive(signed_in(request), project, (file.name or "") if file else "Pasted list", content)
    try:
        return _advance(request, project, upload, "read")
    except NotAllowed:
        upload.delete()
        raise


def _advance(request: HttpRequest, project: Project, upload: Upload, step: str, **options: Any) -> HttpResponse:
    if project.archived:
        raise PermissionDenied("This project is archived, and so read-only.")
    link, message, went_through = advance(signed_in(request), project, upload, step, **options)
    if message and not (went_through and link == upload.preview_url):
        messages.add_message(request, messages.SUCCESS if went_through else messages.WARNING, message)
    return redirect(link)


def _seal_of(upload: Upload) -> str:
    return seal(json.dumps(upload.answers, sort_keys=True))


def _elsewhere(request: HttpRequest, project: Project, upload: Upload) -> HttpResponse | None:
    if upload.job and not upload.job.finished:
        return redirect(upload.job)
    if upload.imported:
        messages.info(request, f"{upload} has been imported.")
        return redirect(project)
    return None if upload.survey else redirect("import", project.pk)


@in_project(Role.ENGINEER)
def columns(request: HttpRequest, project: Project, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(project.uploads.defer("content"), pk=upload_id)
    if response := _elsewhere(request, project, upload):
        return response
    survey, answers = Survey.from_json(upload.survey), Answers.from_json(upload.answers)
    answered = _seal_of(upload)
    if request.method == "POST":
        data = posted(request)
        # Alone at it, they have gone back to an earlier page, and mean all that it shows.
        if data.get("answered") not in (None, answered) and set(upload.answered_by) - {signed_in(request).pk}:
            data = changed_controls(data)
            messages.warning(request, _ANSWERED_MEANWHILE)
        answers = survey.answered(answers, data)
        upload.answers = answers.as_json()
        with reporting(request):
            return _advance(request, project, upload, "preview-anyway" if "anyway" in request.POST else "preview")
    form = ColumnsForm(survey, answers, remembered(project))
    context = {"project": project, "upload": upload, "survey": survey, "form": form, "answered": answered}
    return render(request, "sizing/importing/columns.html", context)


@in_project(Role.ENGINEER)
def preview(request: HttpRequest, project: Project, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(project.uploads.defer("content"), pk=upload_id)
    if response := _elsewhere(request, project, upload):
        return response
    if not upload.digest:
        if request.method == "POST":
            messages.warning(request, "Nothing was imported: a question was opened again after that preview.")
        return redirect(upload)
    if request.method == "POST":
        seen, leave_out = request.POST.get("seen", "").replace("\0", "")[:64], "leave_out" in request.POST
        with reporting(request):
            return _advance(request, project, upload, "import", seen=seen, leave_out=leave_out)
    show, search, counts = query(request, "show"), query(request, "q"), upload.counts
    lines = upload.lines.filter(tag__icontains=search).order_by("row")
    if show in KINDS:
        lines = lines.filter(incomplete=True) if show == "incomplete" else lines.filter(kind=show)
    page, fixes = page_of(request, lines), Survey.from_json(upload.survey).fixes
    context = {
        "project": project,
        "upload": upload,
        "survey": upload.survey,
        "fixes": fixes,
        "answered": _seal_of(upload),
        "more_fixes": sum(bool(fix.message) for fix in fixes) >= MOST_TEXTS,
        "counts": counts,
        "written": counts.get(NEW, 0) + counts.get(CHANGED, 0),
        "kinds": [(kind, label, counts[kind]) for kind, label in KINDS.items() if kind in counts],
        "show": show,
        "search": search,
        "page": page,
        "lines": [(line, Shown(line.details, project.display_units)) for line in page],
    }
    return render(request, "sizing/importing/preview.html", context)
