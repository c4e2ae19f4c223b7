"""Making a package, its page and files, and recording who was sent it."""

from collections import Counter, defaultdict

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from datasheets.models import Package, Transmittal
from datasheets.procurement.packages import build_again, order_package, seal_of, why_not
from datasheets.procurement.transmittals import record_sent, remove_sent, superseded_holdings
from datasheets.review.binding import start_package_reports, start_reports
from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.jobs.files import stored_download
from sizing.models import Project, Role, Tag
from sizing.pages.common import page_of, query, reporting, whole_number
from sizing.tags.register import Filters
from sizing.writes import NotAllowed

from .forms import PackageForm, SentForm, blame

TAGS_ON_PAGE = 500
_LISTED = (
    "project",
    "tag",
    "service",
    "selection",
    "status",
    "approved_label",
    "approval_imported",
    "archived",
    "holds",
)


def _matching(request: HttpRequest, project: Project) -> QuerySet[Tag]:
    tags = Filters(q=query(request, "q")).tags(project)
    return tags.filter(pk__in=superseded_holdings(project).values("tag_id")) if query(request, "resend") else tags


@in_project(Role.ENGINEER)
def new_package(request: HttpRequest, project: Project) -> HttpResponse:
    user, matching = signed_in(request), _matching(request, project)
    approved = matching.exclude(approved_label="")
    form = PackageForm(project, request.POST if request.method == "POST" else None)
    ticked = {pk for text in request.POST.getlist("tags") if (pk := whole_number(text))}
    if form.is_valid():
        action = request.POST.get("action")
        try:
            if action == "reports":
                return redirect(start_reports(user, project, ticked))
            chosen = approved if action == "all" else project.tags.filter(pk__in=ticked)
            labels = {pk: request.POST[f"label-{pk}"] for pk in ticked if f"label-{pk}" in request.POST}
            seen = request.POST.get("seen") if action == "all" else labels
            return redirect(order_package(user, project, chosen, seen=seen, **form.cleaned_data))
        except Refusal as refusal:
            blame(form, refusal)
        except NotAllowed as error:
            form.add_error(None, str(error))
    page = Paginator(matching.only(*_LISTED), TAGS_ON_PAGE).get_page(query(request, "page")[:9])
    context = {
        "project": project,
        "form": form,
        "page": page,
        "rows": [(tag, why_not(tag), tag.pk in ticked) for tag in page],
        "approved": approved.count(),
        "seen": seal_of(approved),
        "q": query(request, "q"),
        "resend": bool(query(request, "resend")),
    }
    return render(request, "procurement/new_package.html", context)


@in_project()
def package(request: HttpRequest, project: Project, package_id: int) -> HttpResponse:
    return _show(request, project, get_object_or_404(project.packages, pk=package_id), SentForm(project))


def _show(request: HttpRequest, project: Project, package: Package, form: SentForm) -> HttpResponse:
    transmittals = list(package.transmittals.select_related("vendor"))
    outdated = superseded_holdings(project).filter(
        pk__in=package.revisions.values("pk"), vendor_id__in=[sent.vendor_id for sent in transmittals]
    )
    holders, counts = defaultdict(list), Counter[int]()
    for held in outdated:
        holders[held["pk"]].append(held["vendor"])
        counts[held["vendor_id"]] += 1
    columns = ["project", "label", "state", "imported", "purpose", "selection"]
    columns += ["tag__tag", "tag__service", "tag__approved_label"]
    page = page_of(request, package.revisions.select_related("tag").only(*columns).order_by("tag__sort_key"))
    context = {
        "project": project,
        "package": package,
        "form": form,
        "transmittals": [(sent, counts[sent.vendor_id]) for sent in transmittals],
        "page": page,
        "rows": [(revision, holders[revision.pk]) for revision in page],
    }
    return render(request, "procurement/package.html", context)


@in_project()
def package_file(request: HttpRequest, project: Project, package_id: int, which: str) -> HttpResponseBase:
    return stored_download(getattr(get_object_or_404(project.packages, pk=package_id), f"{which}_id"))


@require_POST
@in_project()
def package_reports(request: HttpRequest, project: Project, package_id: int) -> HttpResponse:
    package = get_object_or_404(project.packages, pk=package_id)
    with reporting(request):
        return redirect(start_package_reports(signed_in(request), package))
    return redirect(package)


@require_POST
@in_project(Role.ENGINEER)
def rebuild(request: HttpRequest, project: Project, package_id: int) -> HttpResponse:
    package = get_object_or_404(project.packages, pk=package_id)
    with reporting(request):
        build_again(signed_in(request), package)
    return redirect(package)


@require_POST
@in_project(Role.ENGINEER)
def sent(request: HttpRequest, project: Project, package_id: int) -> HttpResponse:
    package, user = get_object_or_404(project.packages, pk=package_id), signed_in(request)
    if "remove" in request.POST:
        mistaken = whole_number(request.POST.get("remove"))
        remove_sent(user, get_object_or_404(Transmittal, package=package, pk=mistaken))
        return redirect(package)
    form = SentForm(project, request.POST)
    if form.is_valid():
        try:
            messages.success(request, f"The sending of {record_sent(user, package, **form.cleaned_data)} is recorded.")
            return redirect(package)
        except Refusal as refusal:
            blame(form, refusal)
        except NotAllowed as error:
            messages.error(request, str(error))
    elif not project.vendors.filter(archived=False, pk=whole_number(request.POST.get("vendor")) or 0).exists():
        messages.error(request, "Nothing was recorded. Choose a vendor that is not archived.")
    return _show(request, project, package, form)
