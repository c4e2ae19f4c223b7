"""The table to work in: its page, the results that follow the typing, and its Save."""

from collections import Counter
from copy import copy
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.http import require_POST

from sizing.access import in_project, signed_in
from sizing.engine.inputs.case import CASE_GROUPS
from sizing.engine.inputs.tag import TAG_GROUPS
from sizing.entries.drafts import Draft
from sizing.entries.stored_results import fill_result
from sizing.jobs import start_job
from sizing.models import Project, Role
from sizing.pages.common import PAGE_SIZE, reporting, whole_number
from sizing.tags.bulk import SET_AT_ONCE
from sizing.tags.selection import Selection
from sizing.tags.table.edits import EDITS, Edit, Edited, edited, from_preset, read_edits
from sizing.tags.table.grid import COLUMNS, MOST_COLUMNS, MOST_TAGS, USUAL_COLUMNS, grid, outcome
from sizing.tags.table.saving import save_as_job, save_edits, seal_of
from sizing.writes import NotAllowed

SIZED_AT_ONCE = 20


def _columns(request: HttpRequest, filled: list[Edit]) -> list[str]:
    """Those that the user chose last, in the order they were added, and those that a preset has just filled."""
    names = request.session.get("table-columns", USUAL_COLUMNS)
    if request.method == "POST":
        ticked = request.POST.getlist("column")
        names = [*(name for name in names if name in ticked), *ticked, *(edit.name for edit in filled)]
    names = [name for name in dict.fromkeys(names) if name in COLUMNS] or list(USUAL_COLUMNS)
    if len(names) > MOST_COLUMNS:
        messages.warning(request, f"The table shows the first {MOST_COLUMNS} of the columns that you chose.")
    if request.method == "POST":
        request.session["table-columns"] = names[:MOST_COLUMNS]
    return names[:MOST_COLUMNS]


@in_project(Role.ENGINEER)
def table(request: HttpRequest, project: Project) -> HttpResponse:
    selection = Selection.read(request.GET)
    selection = replace(selection, everything=selection.everything or not selection.ticked)
    tags, back = selection.tags(project).filter(archived=False), selection.register_url(project)
    if not 0 < (count := tags.count()) <= MOST_TAGS:
        messages.warning(request, f"The table takes 1 to {MOST_TAGS} tags, and this is {count}. Change the filters.")
        return redirect(back)
    typed, filled = request.POST.get("edits", "").replace("\0", ""), []
    if preset := project.presets.filter(pk=whole_number(request.POST.get("preset")) or 0).first():
        with reporting(request):
            edits = {edit.key: edit for edit in read_edits(typed)}
            filled = from_preset(preset, tags)
            edits |= {edit.key: edit for edit in filled}
            typed = EDITS.dump_json([edit for edit in edits.values() if edit.text != edit.was]).decode()
    names = _columns(request, filled)
    groups = [
        (title, [(name, field.label, name in names) for name, field in COLUMNS.items() if field.group == key])
        for key, title in ({"basics": ""} | CASE_GROUPS | TAG_GROUPS).items()
    ]
    context = {
        "project": project,
        "back": back,
        "count": count,
        "grid": grid(project, tags, names) | {"atOnce": SIZED_AT_ONCE},
        "edits": typed,
        "groups": [group for group in groups if group[1]],
        "presets": project.presets.filter(archived=False).order_by("pk"),
        "selection": selection,
    }
    return render(request, "sizing/table.html", context)


def _sized(one: Edited) -> dict[str, Any]:
    tag, units = copy(one.tag), one.surroundings.units
    tag.result = {}  # the stored one was not read, and is not needed
    fill_result(tag, one.surroundings.entry(one.draft), one.surroundings, None)
    findings: list[dict[str, str]] = tag.result["findings"] if tag.result else []
    return outcome(vars(tag), units, [finding["message"] for finding in findings if finding["severity"] != "note"])


@require_POST
@in_project(Role.ENGINEER)
def live(request: HttpRequest, project: Project) -> HttpResponse:
    try:
        edits = read_edits(request.POST.get("edits", ""))
    except NotAllowed as error:
        return JsonResponse({"problem": str(error)})
    first = list(dict.fromkeys(edit.tag for edit in edits))[:SIZED_AT_ONCE]
    tags = edited(project, (edit for edit in edits if edit.tag in first))
    sized = {
        one.tag.pk: {"cells": one.cells, "errors": one.errors, "outcome": None if one.errors else _sized(one)}
        for one in tags
    }
    return JsonResponse({"tags": sized})


def _preview(project: Project, tags: list[Edited]) -> str:
    changes = [(one, one.draft.differences_from(Draft.of(one.tag))) for one in tags if not one.errors]
    counts = Counter((change["label"], change["new"]) for _, own in changes for change in own)
    context = {
        "errors": [
            (one.tag, COLUMNS[key.rpartition("/")[2]].label, message)
            for one in tags
            for key, message in one.errors.items()
        ][:PAGE_SIZE],
        "outdated": [one for one in tags if one.outdated],
        "new_equipment": sorted({str(item) for one in tags if (item := one.surroundings.equipment) and not item.pk}),
        "count": len(tags),
        "alike": [(*change, count) for change, count in counts.most_common(PAGE_SIZE) if count > 1],
        "rows": [
            {
                "tag": one.tag,
                "changes": own,
                "before": outcome(vars(one.tag), project.display_units),
                "after": place < PAGE_SIZE and _sized(one),
            }
            for place, (one, own) in enumerate(changes)
        ],
        "seen": seal_of(tags),
    }
    return render_to_string("sizing/table_changes.html", context)


@require_POST
@in_project(Role.ENGINEER)
def save(request: HttpRequest, project: Project) -> HttpResponse:
    """Shows what will change, and with the seal of that writes it."""
    user, seen = signed_in(request), request.POST.get("seen")
    link = f"{reverse('table', args=[project.pk])}?{Selection.read(request.GET).query}"
    try:
        edits = read_edits(request.POST.get("edits", ""))
        if not seen:
            return JsonResponse({"preview": _preview(project, list(edited(project, edits)))})
        if (count := len({edit.tag for edit in edits})) > SET_AT_ONCE:
            order = {"edits": EDITS.dump_python(edits), "seen": seen, "link": link}
            job = start_job(user, project, f"Save {count} tags from the table", save_as_job, **order)
            return JsonResponse({"onward": job.get_absolute_url()})
        messages.success(request, save_edits(user, project, edits, seen))
    except NotAllowed as error:
        return JsonResponse({"problem": str(error)})
    return JsonResponse({"onward": link})
