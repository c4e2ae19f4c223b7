"""Answering the checklists of many items at once."""

from collections.abc import Mapping, Sequence

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from sizing.access import in_project, signed_in
from sizing.engine.inputs.field import visible
from sizing.equipment.causes import CAUSES, proposed_reasons
from sizing.equipment.checklist import check_reasons, open_by_equipment, rule_out
from sizing.models import Equipment, Project, Role
from sizing.pages.common import CHANGED_MEANWHILE, query, reporting, seal, whole_number
from sizing.projects.saving import write_record
from sizing.stored_inputs import EQUIPMENT_FIELDS
from sizing.writes import NotAllowed, writing

MOST_AT_ONCE = 200
KINDS = EQUIPMENT_FIELDS["kind"].choices


def matching(project: Project, words: str) -> QuerySet[Equipment]:
    kinds = [kind for kind, label in KINDS.items() if words.casefold() == label.casefold()]
    found = Q(name__icontains=words) | Q(description__icontains=words) | Q(kind__in=kinds)
    return project.equipment.filter(found).order_by("archived", "name")


def answer_together(
    user: User, project: Project, items: Sequence[Equipment], kind: str, reasons: Mapping[str, str]
) -> int:
    """Fills only what is open, and gives `kind` to the items that have none. Returns how many answers that made."""
    check_reasons(reasons)
    count = 0
    with writing(user, project, whole_project=True) as writer:
        still_open = open_by_equipment(project, [item.pk for item in items])
        for seen in items:
            item = writer.lock(seen, seen.version)
            if kind and not item.kind:
                item = write_record(writer, item, {"kind": kind})
            own = {cause: reason for cause, reason in reasons.items() if reason and cause in still_open[item.pk]}
            rule_out(writer, item, own)
            count += len(own)
    return count


def _chosen(request: HttpRequest, project: Project) -> list[Equipment]:
    ticked = list(filter(None, map(whole_number, request.GET.getlist("e"))))
    items = matching(project, "").filter(pk__in=ticked) if ticked else matching(project, query(request, "q"))
    return list(items.filter(archived=False)[: MOST_AT_ONCE + 1])


@in_project(Role.ENGINEER)
def checklists(request: HttpRequest, project: Project) -> HttpResponse:
    chosen = _chosen(request, project)
    if not 0 < len(chosen) <= MOST_AT_ONCE:
        messages.warning(request, f"Choose 1 to {MOST_AT_ONCE} items: tick them, or narrow the list with a search.")
        return redirect("equipment-list", project.pk)
    kinds = {item.kind for item in chosen}
    kind = query(request, "kind") if query(request, "kind") in KINDS else kinds.pop() if len(kinds) == 1 else ""
    items = [item for item in chosen if not kind or item.kind in ("", kind)]
    still_open = open_by_equipment(project, [item.pk for item in items])
    seen = seal(kind, [(item.pk, item.version, sorted(still_open.get(item.pk, ()))) for item in items])
    reasons = proposed_reasons(kind)
    if request.method == "POST":
        reasons = {cause: " ".join(visible(request.POST.get(cause, "")).split()) for cause in CAUSES}
        with reporting(request):
            if request.POST.get("seen") != seen:
                raise NotAllowed(CHANGED_MEANWHILE.format("items"))
            count = answer_together(signed_in(request), project, items, kind, reasons)
            messages.success(request, f"Answers saved: {count}.")
            alone = len(chosen) == 1
            return redirect("scenarios", project.pk, chosen[0].pk) if alone else redirect("equipment-list", project.pk)
    lines = [
        {"key": key, "cause": cause, "open": count, "reason": reasons.get(key, "")}
        for key, cause in CAUSES.items()
        if (count := sum(key in causes for causes in still_open.values()))
    ]
    context = {
        "project": project,
        "items": items,
        "others": [item for item in chosen if item not in items],
        "kinds": KINDS,
        "kind": kind,
        "seen": seen,
        "lines": sorted(lines, key=lambda line: line["key"] in proposed_reasons(kind)),
    }
    return render(request, "sizing/checklists.html", context)
