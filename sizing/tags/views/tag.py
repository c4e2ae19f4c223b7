"""The tag page, for a stored tag, a new one, and quick sizing without a project."""

import threading
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.http import require_POST

from sizing.access import in_project, projects_of, signed_in
from sizing.engine.fluids.names import known_fluids
from sizing.engine.inputs.entry import FIELDS
from sizing.engine.inputs.series import listed_series
from sizing.engine.refusal import Refusal
from sizing.engine.units.display import Units
from sizing.engine.units.kinds import SYSTEMS
from sizing.entries.drafts import CaseDraft, Draft, Surroundings
from sizing.equipment.checklist import open_causes
from sizing.models import Project, Role, Tag
from sizing.pages.common import posted, query, reporting, whole_number
from sizing.projects.saving import set_archived
from sizing.tags.form import TagForm
from sizing.tags.panel import SECTIONS, size_form
from sizing.tags.references import SeenEquipment, Unseen, read_meanings
from sizing.tags.saving import equipment_for, save_tag, share_mawp
from sizing.writes import Conflict, NotAllowed

SUGGESTED_EQUIPMENT = 500
# A process draws one of these pages at a time, so that live results share the interpreter with one, not a dozen.
_drawing = threading.Lock()
_LONGEST_TURN_SECONDS = 2


@in_project()
def tag_page(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag = get_object_or_404(project.tags.select_related("equipment"), pk=tag_id)
    if request.method == "POST":
        return _handle(request, project, tag)
    form = TagForm.of(Draft.of(tag), project.display_units, tag.version)
    if case := _requested_case(request):
        form.add_case().inputs.load(case.values)
    return _page(request, project, tag, form, unsaved=bool(case))


@in_project(Role.ENGINEER)
def new_tag(request: HttpRequest, project: Project) -> HttpResponse:
    if request.method == "POST":
        return _handle(request, project, None)
    draft = Draft({"equipment": query(request, "equipment")[:60]}, [_requested_case(request) or CaseDraft({})])
    if original_id := whole_number(query(request, "copy")):
        original = Draft.of(get_object_or_404(project.tags, pk=original_id))
        own = {"tag": "", "sheet_number": ""}
        draft = Draft(original.values | own, [CaseDraft(case.values) for case in original.active_cases])
    return _page(request, project, None, TagForm.of(draft, project.display_units))


def _requested_case(request: HttpRequest) -> CaseDraft | None:
    scenario = query(request, "scenario")
    name = query(request, "case")[:60]
    return CaseDraft({"scenario": scenario, "case": name}) if scenario in FIELDS["scenario"].choices else None


def _handle(request: HttpRequest, project: Project, tag: Tag | None) -> HttpResponse:
    data = posted(request)
    form = TagForm.posted(data, project.display_units)
    action, _, argument = data.get("action", "save").partition(":")
    if action in ("apply", "fill"):
        form.apply(argument)
    if action == "preset" and (preset := project.presets.filter(pk=whole_number(data.get("preset")) or 0).first()):
        form.arrange("")
        form.inputs.load({name: text for name, text in preset.inputs().items() if name not in form.inputs.inapplicable})
    form.act(action, argument)
    if action not in ("save", "submit", "adopt", "share-mawp") and not (action == "apply" and tag):
        return _page(request, project, tag, form, unsaved=True)

    extra: dict[str, Any] = {}
    seen, meant = SeenEquipment.read(data.get("seen_equipment", "")), read_meanings(data.get("meant", ""))
    try:
        if form.readable:
            version = (form.version or 0) if tag else None
            saved = save_tag(signed_in(request), project, form.draft(), tag, version, seen, meant)
            messages.success(
                request, f"{saved} is saved." if saved.result else f"{saved} is saved, but cannot be sized yet."
            )
            if action == "share-mawp":
                with reporting(request, f"The MAWP is now that of {saved.equipment}, for all its tags."):
                    share_mawp(signed_in(request), saved)
            onward = reverse("submit", args=[project.pk, saved.pk]) if action == "submit" else saved.get_absolute_url()
            return redirect(onward)
    except Refusal as refusal:
        form.blame(refusal.problems, form.cases)
        if isinstance(refusal, Unseen):
            extra["unseen"] = refusal.problems  # on top as well, since the next live result clears it from its field
            extra["seen_equipment"] = SeenEquipment.of(equipment_for(project, form.draft())).token
    except NotAllowed as error:
        messages.error(request, str(error))
    except Conflict as conflict:
        tag = project.tags.get(pk=conflict.current.pk)
        changes, clashes = form.rebase(Draft.of(tag), tag.version)
        last = tag.changes.filter(Q(action__contains="tag") | Q(action="changed equipment")).first()
        extra["conflict"] = {"changes": changes, "clashes": clashes, "last": last, "archived": tag.archived}
    errors = [(inputs.prefix + name, FIELDS[name].label) for inputs in form.sets for name in inputs.errors]
    return _page(request, project, tag, form, unsaved=True, save_errors=errors, **extra)


def _page(request: HttpRequest, project: Project, tag: Tag | None, form: TagForm, **extra: Any) -> HttpResponse:
    surroundings = Surroundings.of(project, form.draft())
    context = {
        "project": project,
        "tag": tag,
        "equipment": surroundings.equipment,
        "open_causes": open_causes(surroundings.equipment) if tag and surroundings.equipment else [],
        "copy_of": not tag and whole_number(query(request, "copy")),
        "seen_equipment": request.POST.get("seen_equipment", "").replace("\0", "")
        if request.method == "POST"
        else SeenEquipment.of(surroundings.equipment).token,
        # What was typed into a tag that has since been archived can still be sent, once it is restored.
        "editable": project.can_edit and not (tag and tag.archived and not extra.get("unsaved")),
        "live_url": reverse("live", args=[project.pk]),
        "own_fluids": project.fluids.filter(archived=False).order_by("name").values_list("name", flat=True),
        "own_series": project.series.filter(archived=False).order_by("name").values_list("name", flat=True),
        "equipment_names": project.equipment.filter(archived=False)
        .order_by("name")
        .values_list("name", flat=True)[:SUGGESTED_EQUIPMENT],
        "presets": project.presets.filter(archived=False).order_by("pk").only("name", "project"),
    }
    return _render(request, "sizing/tag.html", form, surroundings, context | extra)


def _render(
    request: HttpRequest, template: str, form: TagForm, surroundings: Surroundings, context: dict[str, Any]
) -> HttpResponse:
    data = posted(request)
    opened = data.get("open", "").split()
    # The page's script fetches a section as it is unfolded. A reader's page has none, nor has one that asks to update.
    sections = opened if context["editable"] and data.get("action") != "update" else SECTIONS
    has_turn = _drawing.acquire(timeout=_LONGEST_TURN_SECONDS)
    try:
        shown = size_form(form, surroundings, sections) | {
            "form": form,
            "known_fluids": known_fluids(),
            "listed_series": listed_series(),
            "opened": opened,
        }
        return render(request, template, shown | context)
    finally:
        if has_turn:
            _drawing.release()


@require_POST
@in_project()
def live(request: HttpRequest, project: Project) -> HttpResponse:
    data = posted(request)
    form = TagForm.posted(data, project.display_units)
    return _live(data, form, Surroundings.of(project, form.draft()), project.can_edit)


def _live(data: dict[str, str], form: TagForm, surroundings: Surroundings, editable: bool) -> HttpResponse:
    opened = data.get("open", "").split()
    context = size_form(form, surroundings, opened) | {"opened": opened, "editable": editable}
    return HttpResponse(render_to_string("sizing/panel/panel.html", context))


@require_POST
@in_project(Role.ENGINEER)
def archive_tag(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag = get_object_or_404(project.tags, pk=tag_id)
    archived = "restore" not in request.POST
    with reporting(request, f"{tag} is {'archived' if archived else 'restored'}."):
        set_archived(signed_in(request), tag, archived, whole_number(request.POST.get("version")))
    return redirect(tag)


def _quick_units(request: HttpRequest) -> Units:
    system = query(request, "units")
    return Units(system if system in SYSTEMS else "metric")


def quick(request: HttpRequest) -> HttpResponse:
    units, data = _quick_units(request), posted(request)
    projects = [project for project in projects_of(signed_in(request)).order_by("name") if project.can_edit]
    action, _, argument = data.get("action", "").partition(":")
    if action == "adopt" and (chosen := next((p for p in projects if str(p.pk) == data.get("project")), None)):
        return HttpResponseRedirect(reverse("new-tag", args=[chosen.pk]), preserve_request=True)
    form = TagForm.posted(data, units) if data else TagForm.of(Draft({}, [CaseDraft({})]), units)
    form.act(action, argument)
    if action in ("apply", "fill"):
        form.apply(argument)
    live_url = f"{reverse('quick-live')}?units={units.system}"
    context = {"editable": True, "live_url": live_url, "projects": projects, "systems": SYSTEMS, "system": units.system}
    return _render(request, "sizing/quick.html", form, Surroundings(units), context)


@require_POST
def quick_live(request: HttpRequest) -> HttpResponse:
    units, data = _quick_units(request), posted(request)
    return _live(data, TagForm.posted(data, units), Surroundings(units), True)
