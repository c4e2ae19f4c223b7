"""Copying a tag to a list of new numbers."""

from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from sizing.access import in_project, signed_in
from sizing.models import Project, Role
from sizing.pages.common import reporting, whole_number
from sizing.tags.copying import copy_tag, read_copies, seal_of


@in_project(Role.ENGINEER)
def copies(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag, typed = get_object_or_404(project.tags, pk=tag_id), request.POST.get("numbers", "").replace("\0", "")
    if request.method == "POST":
        with reporting(request):
            version, seen = whole_number(request.POST.get("version")), request.POST.get("seen")
            made = copy_tag(signed_in(request), tag, version, read_copies(typed), seen)
            messages.success(request, f"Copies made: {len(made)}. Now type what differs.")
            return redirect(f"{reverse('table', args=[project.pk])}?{urlencode([('t', one.pk) for one in made])}")
    context = {"project": project, "original": tag, "typed": typed, "seen": seal_of(tag.equipment)}
    return render(request, "sizing/copies.html", context)
