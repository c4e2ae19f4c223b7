"""The bid tabulation with its totals and exchange rates, and awarding tags to a vendor."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from datasheets.procurement.awarding import AWARDED_AT_ONCE, award, award_as_job
from datasheets.procurement.rates import rates_of, save_rates
from datasheets.procurement.summaries import can_be_chosen, check_as_job, check_if_few, listed_offers, standing_offers
from datasheets.procurement.tabulation import offer_cell, tabulate, tabulated_tags, without_bids
from datasheets.procurement.totals import vendor_totals
from datasheets.stored_inputs import TERMS
from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.jobs import start_job
from sizing.models import Project, Role
from sizing.pages.common import changed_controls, page_of, posted, query, whole_number
from sizing.writes import NotAllowed

_TOTALLED = ("project", "tag", "vendor", "archived", "price", "currency", "summary", *TERMS)


@in_project()
def tabulation(request: HttpRequest, project: Project) -> HttpResponse:
    rates, unbid = rates_of(project), without_bids(project)
    typed = stored = {"base": rates.base, **rates.values}
    errors: dict[str, str] = {}
    if request.method == "POST":
        data = posted(request)
        changed = changed_controls(data)
        typed = {
            name: changed.get(name, stored.get(name, "")).replace("\0", "") for name in ("base", *rates.currencies)
        }
        given = {code: typed[code] for code in rates.currencies if code in data}
        try:
            save_rates(signed_in(request), project, typed["base"], given, whole_number(data.get("version")) or 0)
            messages.success(request, "The exchange rates are saved.")
            return redirect("tabulation", project.pk)
        except Refusal as refusal:
            errors = {problem.field: problem.message for problem in refusal.problems}
        except NotAllowed as error:
            messages.error(request, str(error))
    page = page_of(request, unbid if query(request, "show") == "unbid" else tabulated_tags(project))
    context = tabulate(project, list(page), rates)
    waiting = check_if_few(project, standing_offers(project))
    offers = [] if waiting else list(standing_offers(project).only(*_TOTALLED).prefetch_related("vendor"))
    context |= {
        "project": project,
        "page": page,
        "unbid": unbid.count(),
        "only_unbid": query(request, "show") == "unbid",
        "unchecked": waiting,
        "totals": vendor_totals(offers, rates),
        "rates": rates,
        "rate_fields": [
            (name, typed.get(name, ""), stored.get(name, ""), errors.get(name, ""))
            for name in ("base", *rates.currencies)
        ],
    }
    return render(request, "procurement/tabulation.html", context)


@require_POST
@in_project()
def check_offers(request: HttpRequest, project: Project) -> HttpResponse:
    link = reverse("tabulation", args=[project.pk])
    return redirect(start_job(signed_in(request), project, "Check every offer", check_as_job, link=link))


@in_project(Role.ENGINEER)
def award_to(request: HttpRequest, project: Project, vendor_id: int) -> HttpResponse:
    vendor, back = get_object_or_404(project.vendors, pk=vendor_id), reverse("tabulation", args=[project.pk])
    standing = listed_offers(project).filter(vendor=vendor, archived=False)
    waiting = check_if_few(project, standing)
    offers: list[Any] = [] if waiting else list(standing)
    orders = {
        f"{offer.pk}.{offer.version}.{offer.label}.{offer.tag_version}": offer
        for offer in offers
        if can_be_chosen(offer) and (not offer.chosen or offer.choice_outdated)
    }
    ticked = set(request.POST.getlist("offers"))
    if request.method == "POST" and ticked and ticked <= orders.keys():
        chosen = [(o.pk, o.version, o.label, o.tag_version) for key, o in orders.items() if key in ticked]
        if len(chosen) > AWARDED_AT_ONCE:
            title = f"Award {len(chosen)} tags to {vendor}"
            return redirect(start_job(signed_in(request), project, title, award_as_job, orders=chosen, link=back))
        messages.success(request, award(signed_in(request), project, chosen))
        return redirect(back)
    if request.method == "POST":
        changed = "Nothing was awarded: an offer or a tag was changed meanwhile. Check the list again."
        messages.warning(request, changed if ticked else "Tick at least one tag.")
    holders = dict(
        project.offers.exclude(chosen_version=None).exclude(vendor=vendor).values_list("tag", "vendor__name")
    )
    rows = [
        offer_cell(offer, project)
        | {
            "key": key,
            "holder": holders.get(offer.tag_id),
            "ticked": key in ticked if request.method == "POST" else offer.tag_id not in holders,
        }
        for key, offer in orders.items()
    ]
    context = {
        "project": project,
        "vendor": vendor,
        "unchecked": waiting,
        "rows": rows,
        "failing": [offer for offer in offers if not can_be_chosen(offer)],
    }
    return render(request, "procurement/award.html", context)
