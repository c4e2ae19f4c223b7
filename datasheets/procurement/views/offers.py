"""A tag's offers side by side, one offer with its working, and entering, withdrawing and choosing them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from datasheets.models import Offer
from datasheets.procurement.comparison import judge, side_by_side
from datasheets.procurement.deviations import specified_values
from datasheets.procurement.offers import choose_offer, current_revision, save_offer, withdraw_offer
from datasheets.procurement.transmittals import held_revisions
from datasheets.stored_inputs import MATERIALS, OFFER_FIELDS, SECTIONS
from sizing.access import in_project, signed_in
from sizing.engine.inputs.situation import Situation
from sizing.models import Project, Role
from sizing.pages.common import reporting, whole_number
from sizing.presentation import shown_result
from sizing.projects.editor import copied, handle


@in_project()
def tag_offers(request: HttpRequest, project: Project, tag_id: int) -> HttpResponse:
    tag, units = get_object_or_404(project.tags, pk=tag_id), project.display_units
    context: dict[str, object] = {"project": project, "tag": tag}
    if revision := current_revision(tag):
        offers = list(tag.offers.select_related("vendor").order_by("vendor__name", "pk"))
        judged = [judge(offer, revision.snapshot, units) for offer in offers if not offer.archived]
        context |= {
            "revision": revision,
            "judged": judged,
            "sections": side_by_side(judged, revision.snapshot, units),
            "chosen": next((offer for offer in offers if offer.chosen), None),
            "chosen_fails": any(one.offer.chosen and one.check.reason for one in judged),
            "withdrawn": [offer for offer in offers if offer.archived],
            "held": held_revisions(project).filter(tag=tag),
            "vendors": project.vendors.filter(archived=False).exclude(pk__in=[one.offer.vendor_id for one in judged]),
        }
    return render(request, "procurement/offers.html", context)


@in_project(Role.ENGINEER)
def new_offer(request: HttpRequest, project: Project, tag_id: int, vendor_id: int) -> HttpResponse:
    tag, vendor = get_object_or_404(project.tags, pk=tag_id), get_object_or_404(project.vendors, pk=vendor_id)
    return _edit(request, project, Offer(project=project, tag=tag, vendor=vendor), copied(request, tag.offers.all()))


@in_project()
def offer(request: HttpRequest, project: Project, offer_id: int) -> HttpResponse:
    return _edit(request, project, get_object_or_404(project.offers, pk=offer_id))


def _edit(request: HttpRequest, project: Project, offer: Offer, initial: dict[str, str] | None = None) -> HttpResponse:
    tag, units, revision = offer.tag, project.display_units, current_revision(offer.tag)
    if not revision:
        return redirect("offers", project.pk, tag.pk)
    if request.POST.get("action") in ("archive", "restore"):  # the shared editor's; an offer is withdrawn instead
        return redirect("offers", project.pk, tag.pk)
    version = whole_number(request.POST.get("version")) or 0
    hinted = request.POST.get("hinted_label", "")  # what the page said that a blank revision means
    editor = handle(
        request,
        offer,
        units,
        initial=initial,
        save=lambda values: save_offer(
            signed_in(request), offer, values | {"quoted_label": values["quoted_label"] or hinted}, version
        ),
    )
    if editor.saved:
        return editor.redirect()

    inputs, situation = editor.inputs, Situation.of(revision.snapshot["entry"]["values"], {})
    specified = specified_values(revision.snapshot)
    inputs.hints = {name: OFFER_FIELDS[name].shown(text) for name, text in specified.items() if name not in MATERIALS}
    inputs.hints |= {name: f"Not stated; asked: {specified[name]}" for name in MATERIALS if specified[name]}
    held = held_revisions(project).filter(tag=tag, vendor_id=offer.vendor_id).first()
    inputs.hints |= {"manufacturer": "", "model_number": "", "quoted_label": held["label"] if held else revision.label}
    # The vendor may offer a bellows where none is specified.
    inputs.inapplicable = frozenset(
        name for name, field in OFFER_FIELDS.items() if field.when and not field.when(situation)
    ) - {"bellows_material"}
    check = judge(offer, revision.snapshot, units).check if offer.pk else None
    context = {
        "project": project,
        "tag": tag,
        "offer": offer,
        "revision": revision,
        "editor": editor,
        "editable": project.can_edit and not offer.archived,
        "sections": {title: inputs.controls(names) for title, names in SECTIONS.items()},
        "check": check,
        "r": check and check.result and shown_result(check.result, units),
    }
    return render(request, "procurement/offer.html", context)


@require_POST
@in_project(Role.ENGINEER)
def withdraw(request: HttpRequest, project: Project, offer_id: int) -> HttpResponse:
    offer = get_object_or_404(project.offers, pk=offer_id)
    with reporting(request, f"{offer} is withdrawn."):
        withdraw_offer(signed_in(request), offer, whole_number(request.POST.get("version")))
    return redirect("offers", project.pk, offer.tag_id)


@require_POST
@in_project(Role.ENGINEER)
def choose(request: HttpRequest, project: Project, offer_id: int) -> HttpResponse:
    offer = get_object_or_404(project.offers, pk=offer_id)
    version, label = whole_number(request.POST.get("version")) or 0, request.POST.get("label", "")
    with reporting(request, f"{offer} is chosen, and the tag's working data now carry it."):
        choose_offer(signed_in(request), offer, version, label, whole_number(request.POST.get("tag_version")))
    return redirect("offers", project.pk, offer.tag_id)
