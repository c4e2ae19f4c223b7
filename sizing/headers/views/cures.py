"""The two cures, each shown before it is saved: other pipes, or tags that are specified for what they get."""

from copy import copy
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.engine.headers.results import Plain
from sizing.engine.inputs.entry import FIELDS
from sizing.engine.refusal import BadValue
from sizing.entries.drafts import Draft
from sizing.headers import adopting
from sizing.headers.checking import stamp_of
from sizing.headers.curing import CURED_AT_ONCE, cure_as_job, cure_of, cured_pipes
from sizing.headers.loading import Loaded, network_of
from sizing.headers.pictures import size_of
from sizing.headers.saving import save_header
from sizing.headers.views.showing import find_header, shown_result
from sizing.jobs import start_job
from sizing.models import Header, Job, Project, Role
from sizing.pages.common import query, reporting, whole_number
from sizing.presentation import selection_text
from sizing.writes import NotAllowed

_OUTDATED = "The header or a tag was changed since this was proposed. Propose again."


@in_project(Role.ENGINEER)
def cure(request: HttpRequest, project: Project, header_id: int) -> HttpResponse:
    header, user, action = find_header(project, header_id), signed_in(request), request.POST.get("action")
    if header.archived:
        messages.error(request, f"{header} is archived. Restore it first.")
    if not header.pipes or header.archived:
        return redirect(header)
    by_type = (request.POST or request.GET).get("within") == "type"
    is_long = len(header.pipes) + len(header.outcome.get("tags", ())) > CURED_AT_ONCE
    if action == "propose" and is_long:
        return redirect(
            start_job(user, project, f"Size the pipes of {header}", cure_as_job, header=header.pk, adopting=by_type)
        )
    context: dict[str, Any] = {"project": project, "header": header, "by_type": by_type, "is_long": is_long}
    try:
        proposal = _from_job(request, header) or (None if is_long else cure_of(header, by_type))
        if proposal and action == "accept":
            with reporting(request, f"The pipes of {header} are changed."):
                if not request.POST.get("stamp") == proposal["stamp"] == stamp_of(project):
                    raise NotAllowed(_OUTDATED)
                save_header(user, header, {}, cured_pipes(header, proposal), version=header.version)
            return redirect(header)
        context |= _shown_cure(header, proposal) if proposal else {}
    except (NotAllowed, Refusal) as error:
        context["refused"] = error.problems[0].message if isinstance(error, Refusal) else str(error)
    return render(request, "headers/cure.html", context)


def _from_job(request: HttpRequest, header: Header) -> Plain | None:
    if not (pk := whole_number(query(request, "job"))):
        return None
    jobs = header.project.jobs.filter(state=Job.State.DONE, arguments__header=header.pk, outcome__has_key="cure")
    proposal = (get_object_or_404(jobs, pk=pk).outcome or {})["cure"]
    if proposal["stamp"] != stamp_of(header.project):
        raise NotAllowed(_OUTDATED)
    return proposal


def _shown_cure(header: Header, proposal: Plain) -> dict[str, Any]:
    units, cured = header.project.display_units, copy(header)
    cured.pipes = cured_pipes(header, proposal)
    today, after = network_of(header), Loaded.of(cured)
    sizes = [
        {"label": old.name, "old": size_of(old, units), "new": f"{size_of(new, units)}, schedule {new.pipe.schedule}"}
        for old, new in zip(today.links, after.network.links, strict=True)
        if new.pipe and old.name in proposal["pipes"]
    ]
    return {
        "proposal": proposal,
        "by_type": proposal["adopting"],
        "sizes": sizes,
        "result": shown_result(after, proposal["worst"]),
        "verdict": "Every pipe and valve would pass.",
    }


@in_project(Role.ENGINEER)
def adopt(request: HttpRequest, project: Project, header_id: int) -> HttpResponse:
    header, user, data = find_header(project, header_id), signed_in(request), request.POST
    figures, ids = header.outcome.get("tags", {}), header.outcome.get("tag_ids", {})
    names = sorted(
        (name for name in ids if name in figures), key=lambda name: (not figures[name]["over_sized_for"], ids[name])
    )
    chosen = {ids[name] for name in names if figures[name]["over_sized_for"]}
    typed = data.get("margin", adopting.USUAL_MARGIN).replace("\0", "")
    context: dict[str, Any] = {
        "project": project,
        "header": header,
        "margin": typed,
        "refused": adopting.obstacle(header),
    }
    if request.method == "POST":
        chosen = {whole_number(pk) for pk in data.getlist("tags")} & set(ids.values())
    try:
        margin = adopting.MARGIN.clean(typed, "%")
        if not margin:
            raise BadValue("Type the margin, or 0 for none.")
    except BadValue as error:
        context["margin_error"], margin = str(error), ""
    if data.get("action") == "adopt" and margin and not context["refused"]:
        order: dict[str, Any] = {
            "header_id": header.pk,
            "tag_ids": sorted(chosen),
            "margin": margin,
            "stamp": data.get("stamp", "")[:64],
        }
        try:
            if not chosen:
                raise NotAllowed("Tick the tags that are to take these values.")
            if order["stamp"] == header.stamp and len(chosen) > adopting.ADOPTED_AT_ONCE:
                return redirect(start_job(user, project, f"Adopt from {header}", adopting.adopt_as_job, **order))
            messages.success(request, adopting.adopt(user, project, **order))
            return redirect(header)
        except NotAllowed as error:
            messages.error(request, str(error))
    if not context["refused"]:
        previewed = [ids[name] for name in names[: adopting.ADOPTED_AT_ONCE]] if margin else []
        effects = {
            one.tag.pk: _effect(one)
            for one in adopting.adoptions(header, previewed, adopting.MARGIN.value(margin) or 0)
        }
        context["rows"] = [
            {"name": name, "id": ids[name], "chosen": ids[name] in chosen, "short": figures[name]["over_sized_for"]}
            | effects.get(ids[name], {})
            for name in names
        ]
    return render(request, "headers/adopt.html", context)


def _effect(adoption: adopting.Adoption) -> dict[str, Any]:
    result = adoption.sized.result if adoption.sized else None
    changes = adoption.draft.differences_from(Draft.of(adoption.tag))
    flag = FIELDS["superimposed_variable"].label
    return {
        "previewed": True,
        "changes": [one | {"label": "Superimposed varies"} if one["label"] == flag else one for one in changes],
        "size": adoption.tag.selection,
        "new_size": selection_text(result) if result else "",
        "problem": adoption.problem,
        "findings": [one for one in result["findings"] if one["severity"] != "note"] if result else [],
    }
