"""Equipment: its list, its page with the live drawing, and its scenario checklist."""

from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from sizing.access import in_project, signed_in
from sizing.engine.inputs.case import VesselInput
from sizing.engine.inputs.field import visible
from sizing.engine.inputs.situation import Situation
from sizing.engine.loads.vessel import read_vessel
from sizing.engine.refusal import Refusal
from sizing.equipment.causes import CAUSES, STATEMENTS, still_open
from sizing.equipment.checklist import (
    Answer,
    AnsweredMeanwhile,
    answer_causes,
    answers_of,
    check_reasons,
    checklist,
    copy_reasons,
    open_by_equipment,
    sized_cases,
)
from sizing.equipment.together import matching
from sizing.models import Equipment, Project, Role
from sizing.pages.common import page_of, posted, query, whole_number
from sizing.pages.controls import InputSet
from sizing.pictures.vessel import vessel_picture
from sizing.projects.editor import Editor, copied, handle
from sizing.projects.saving import write_record
from sizing.stored_inputs import EQUIPMENT_FIELDS, VESSEL_FIELDS
from sizing.writes import NotAllowed, writing


@in_project()
def equipment_list(request: HttpRequest, project: Project) -> HttpResponse:
    words = query(request, "q")
    page = page_of(request, matching(project, words))
    page.object_list = list(page.object_list)
    tags = (
        project.tags.filter(equipment__in=page.object_list, archived=False)
        .values_list("equipment")
        .annotate(Count("pk"))
    )
    counts, causes = dict(tags), open_by_equipment(project, [item.pk for item in page.object_list])
    rows = [
        {"item": item, "tags": counts.get(item.pk, 0), "open": len(causes.get(item.pk, ()))}
        | {name: EQUIPMENT_FIELDS[name].shown(text) for name, text in item.inputs().items()}
        for item in page.object_list
    ]
    return render(request, "sizing/equipment_list.html", {"project": project, "page": page, "rows": rows, "q": words})


@in_project(Role.ENGINEER)
def new_equipment(request: HttpRequest, project: Project) -> HttpResponse:
    def save(values: dict[str, str]) -> Equipment:
        with writing(signed_in(request), project, whole_project=True) as writer:
            new = write_record(writer, Equipment(project=project), values)
            if original := project.equipment.filter(pk=whole_number(query(request, "copy")) or 0).first():
                copy_reasons(writer, original, new)
        return new

    initial = copied(request, project.equipment.all())
    editor = handle(request, Equipment(project=project), project.display_units, initial=initial, save=save)
    return editor.redirect() if editor.saved else _page(request, project, editor)


@in_project()
def equipment_page(request: HttpRequest, project: Project, equipment_id: int) -> HttpResponse:
    editor = handle(request, get_object_or_404(project.equipment, pk=equipment_id), project.display_units)
    return editor.redirect() if editor.saved else _page(request, project, editor)


def _page(request: HttpRequest, project: Project, editor: Editor) -> HttpResponse:
    equipment, inputs = editor.record, editor.inputs
    context = _drawing(inputs) | {
        "project": project,
        "editor": editor,
        "equipment": equipment,
        "editable": project.can_edit and not equipment.archived,
        "identity": inputs.controls(name for name in EQUIPMENT_FIELDS if name not in VESSEL_FIELDS),
        "vessel": inputs.controls(VESSEL_FIELDS),
        "tags": equipment.dependent_tags().filter(archived=False).defer("result").order_by("sort_key")[:100]
        if equipment.pk
        else [],
    }
    return render(request, "sizing/equipment.html", context)


def _drawing(inputs: InputSet) -> dict[str, Any]:
    vessel = {name: text for name, text in inputs.stored.items() if name in VESSEL_FIELDS}
    inputs.inapplicable = frozenset(
        VESSEL_FIELDS.keys() - VesselInput.applicable(Situation.of({}, vessel | {"scenario": "fire_wetted"}))
    )
    try:
        read_vessel(VesselInput(vessel), inputs.units)
    except Refusal as refusal:
        inputs.blame(problem for problem in refusal.problems if not problem.missing)
    return {"picture": vessel_picture(vessel, inputs.units), "field_state": inputs.state()}


@require_POST
@in_project()
def live_drawing(request: HttpRequest, project: Project) -> HttpResponse:
    inputs = InputSet(EQUIPMENT_FIELDS, project.display_units).read(posted(request))
    return render(request, "sizing/vessel_drawing.html", _drawing(inputs))


@in_project()
def scenario_checklist(request: HttpRequest, project: Project, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(project.equipment, pk=equipment_id)
    data, typed, seen = posted(request), dict[str, Answer](), dict[str, Answer]()
    if request.method == "POST":
        for key in CAUSES:
            answer = Answer(
                whole_number(data.get(f"{key}-case")), " ".join(visible(data.get(f"{key}-reason", "")).split())
            )
            case, _, reason = visible(data.get(f"{key}-was", "")).partition(":")
            if answer != (was := Answer(whole_number(case), reason)):
                typed[key], seen[key] = answer, was
        try:
            check_reasons({cause: answer.reason for cause, answer in typed.items()})
            answer_causes(signed_in(request), equipment, typed, seen)
        except NotAllowed as error:
            messages.error(request, str(error))
            if isinstance(error, AnsweredMeanwhile):
                seen = {}  # now that they have been shown
        else:
            messages.success(request, "The checklist is saved.")
            return redirect("scenarios", project.pk, equipment.pk)
    stored, lines = answers_of(equipment), []
    for line in checklist(equipment):
        cause, saved = CAUSES[line["cause"]], stored.get(line["cause"], Answer(None, ""))
        start = {
            "scenario": (*cause.scenarios, "other")[line["cause"] == "fire"],
            "case": "" if cause.scenarios else cause.title,
        }
        lines.append(
            {
                **line,
                "guidance": cause.guidance,
                "answer": typed.get(line["cause"], saved),
                "was": _token(seen.get(line["cause"], saved)),
                "start": start,
            }
        )
    context = {
        "project": project,
        "equipment": equipment,
        "lines": lines,
        "statements": STATEMENTS,
        "open_count": len(still_open(lines)),
        "cases": sized_cases(equipment),
        "first_tag": equipment.tags.filter(archived=False).defer("result").order_by("sort_key").first(),
    }
    return render(request, "sizing/scenarios.html", context)


def _token(answer: Answer) -> str:
    """What a line showed when the page was opened, so that only the lines that this user changed are written."""
    return f"{answer.case_id or ''}:{answer.reason}"
