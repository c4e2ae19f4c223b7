"""Setting a field on the tags chosen in the register."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from sizing.access import in_project, signed_in
from sizing.entries.drafts import Surroundings
from sizing.jobs import start_job
from sizing.models import Project, Role
from sizing.pages.common import CHANGED_MEANWHILE, page_of, query, reporting, seal
from sizing.pages.controls import InputSet
from sizing.pages.menus import field_options
from sizing.tags import bulk
from sizing.tags.selection import Selection


def nothing_chosen(request: HttpRequest, project: Project, selection: Selection) -> HttpResponse:
    messages.warning(request, "No tag is chosen. Tick some rows, or all that match.")
    return redirect(selection.register_url(project))


@in_project(Role.ENGINEER)
def set_field(request: HttpRequest, project: Project) -> HttpResponse:
    selection = Selection.read(request.GET)
    tags, back = selection.tags(project).filter(archived=False), selection.register_url(project)
    if not (count := tags.count()):
        return nothing_chosen(request, project, selection)
    name = query(request, "field")
    context = {"project": project, "selection": selection, "count": count, "back": back}
    context["fields"] = field_options(bulk.SETTABLE, name, as_on_form=True)
    if field := bulk.SETTABLE.get(name):
        inputs = InputSet({name: field}, project.display_units, "to-").read(request.GET.dict())
        context |= {"field": field, "controls": inputs.controls()}
        if "check" in request.GET and not inputs.errors:
            value = inputs.stored.get(name, "")
            changing = bulk.differing(tags, name, value)
            states = list(changing.order_by("pk").values_list("pk", "version", "fingerprint"))
            versions, target = [state[:2] for state in states], bulk.equipment_named(project, name, value)
            series = Surroundings(project.display_units, project).series_named(value * (name == "maker_series"))
            seen = seal(name, value, states, [(one.pk, one.version) for one in (target, series) if one])
            order = {"name": name, "value": value, "tags": versions, "equipment_id": target.pk if target else 0}
            if request.method == "POST" and (done := _confirm(request, project, order, seen, back)):
                return done
            page = page_of(request, changing, len(versions))
            context |= {
                "seen": seen,
                "value": field.shown(value or field.default),
                "page": page,
                "alike": count - len(versions),
                "effects": list(bulk.effects(project, page.object_list, name, value)),  # type: ignore[arg-type]
            }
    return render(request, "sizing/set_field.html", context)


def _confirm(
    request: HttpRequest, project: Project, order: dict[str, Any], seen: str, back: str
) -> HttpResponse | None:
    user, name, tags = signed_in(request), order["name"], order["tags"]
    if request.POST.get("seen") != seen:
        messages.warning(request, CHANGED_MEANWHILE.format("tags"))
    elif len(tags) > bulk.SET_AT_ONCE:
        title = f"Set “{bulk.SETTABLE[name].label}” on {len(tags)} tags"
        return redirect(start_job(user, project, title, bulk.set_field_as_job, **order))
    else:
        with reporting(request):
            messages.success(request, bulk.set_field(user, project, **order))
            return redirect(back)
    return None
