"""The page on which a header's events are edited."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.engine.headers.events import Event
from sizing.engine.inputs.field import visible
from sizing.engine.refusal import refuse
from sizing.headers.loading import Loaded
from sizing.headers.saving import save_header
from sizing.headers.views.showing import find_header
from sizing.models import Project
from sizing.pages.common import posted, query, whole_number
from sizing.writes import Conflict, NotAllowed, writable


@in_project()
def header_events(request: HttpRequest, project: Project, header_id: int) -> HttpResponse:
    header, data = find_header(project, header_id), posted(request)
    if not header.pipes:
        return redirect(header)
    loaded = Loaded.of(header)
    event = next((event for event in loaded.events if event.name == query(request, "event")), None)
    name, chosen, version = event.name if event else "", _cases(event), header.version
    context: dict[str, Any] = {}
    if request.method == "POST":
        writable(signed_in(request), project)
        name = " ".join(visible(data.get("name", name)).split())
        # Only what this form changed is taken from it, so that it undoes no one else's work.
        changed = _changed(data, whole=not event)
        theirs = _clashes(loaded, data, changed, chosen)
        chosen |= {tag.name: changed[tag.pk] for tag in loaded.tags if tag.pk in changed}
        try:
            removing = data.get("action") == "remove"
            if not removing:
                _check_unchanged(loaded, data, changed)
            listed = _listed(loaded, event, name, None if removing else chosen)
            save_header(signed_in(request), header, {}, events=listed, version=whole_number(data.get("version")) or 0)
        except Refusal as refusal:
            context["refused"] = refusal.problems[0].message
        except NotAllowed as error:
            context["refused"] = str(error)
        except Conflict:
            gone = query(request, "event") and not event
            context["refused"] = (
                "Someone else renamed or removed this event meanwhile. Saving again makes a new one, as in the form."
                if gone
                else "Someone else changed the header while you were editing. Their changes are now in the form, "
                f"and all that you chose is kept. {theirs}Check it, then save again."
            )
        else:
            messages.success(request, f"The events of {header} are saved.")
            return redirect(request.path if removing else f"{request.path}?{urlencode({'event': name})}")
    units, tags, stored = project.display_units, {tag.name: tag for tag in loaded.tags}, _cases(event)
    rows = [
        {
            "valve": valve,
            "id": tags[valve.name].pk,
            "version": tags[valve.name].version,
            "was": stored.get(valve.name, ""),
            "cases": [
                (one.name, units.figure("flow_kg_h", one.case["flow_kg_h"]), one.name == chosen.get(valve.name))
                for one in valve.reliefs.values()
            ],
        }
        for valve in loaded.valves
    ]
    context |= {"project": project, "header": header, "events": loaded.events, "event": event, "gaps": loaded.gaps[:20]}
    context |= {"name": name, "rows": rows, "version": version, "editable": project.can_edit and not header.archived}
    return render(request, "headers/events.html", context)


def _changed(data: dict[str, str], whole: bool) -> dict[int, str]:
    """The chosen case by tag id. Where there is no stored event to differ from, every choice counts."""
    typed = {pk: visible(text) for key, text in data.items() if key[:1] == "t" and (pk := whole_number(key[1:]))}
    return {pk: case for pk, case in typed.items() if case != ("" if whole else visible(data.get(f"t{pk}-was", "")))}


def _clashes(loaded: Loaded, data: dict[str, str], changed: dict[int, str], stored: dict[str, str]) -> str:
    return "".join(
        f"For {tag.name} they chose {stored.get(tag.name) or 'no case'}. "
        for tag in loaded.tags
        if tag.pk in changed and stored.get(tag.name, "") not in (changed[tag.pk], data.get(f"t{tag.pk}-was", ""))
    )


def _check_unchanged(loaded: Loaded, data: dict[str, str], changed: dict[int, str]) -> None:
    """A case's name may mean another since the form was drawn, and a tag may have left the header."""
    joining = {tag.pk for tag in loaded.tags}
    for pk, number, version in loaded.header.project.tags.filter(pk__in=changed).values_list("pk", "tag", "version"):
        if pk not in joining:
            raise NotAllowed(f"{number} no longer joins this header. Save again to go on without it.")
        if whole_number(data.get(f"t{pk}-version")) not in (None, version):
            raise NotAllowed(f"{number} was changed meanwhile. Check its case, then save again.")


def _cases(event: Event | None) -> dict[str, str]:
    return {relief.valve.name: relief.name for relief in event.reliefs} if event else {}


def _listed(loaded: Loaded, event: Event | None, name: str, chosen: dict[str, str] | None) -> list[dict[str, Any]]:
    """The header's stored events with this one replaced, or removed. Of a gathered one, only what differs is kept."""
    old_name, stored = event.name.casefold() if event else None, loaded.listed
    place = next((at for at, one in enumerate(stored) if one["name"].casefold() == old_name), len(stored))
    if chosen is None:
        return [*stored[:place], *stored[place + 1 :]]
    if name.casefold() != old_name and loaded.event_named(name):
        raise refuse("name", f"There is an event {name} already. Edit that one, or choose another name.")
    base = _cases(next((one for one in loaded.gathered if one.name.casefold() == name.casefold()), None))
    cases = {tag: case for tag, case in chosen.items() if case != base.get(tag, "")}
    # A tag that cannot be sized just now is not on the form, and must not drop out of the event for that.
    cases |= {
        tag: case for one in stored[place : place + 1] for tag, case in one["cases"].items() if tag in loaded.unsized
    }
    own = [{"name": name, "cases": cases}] if cases or not base else []
    return [*stored[:place], *own, *stored[place + 1 :]]
