"""Importing a filled bid form: upload, preview, confirm."""

from dataclasses import astuple
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from datasheets.models import Offer, Revision, Vendor
from datasheets.procurement.bid_form import package_named_in, read_bid_form
from datasheets.procurement.comparison import delivery, judge, money
from datasheets.procurement.importing import Bid, import_offers, plan_import, vendor_notices
from datasheets.stored_inputs import OFFER_FIELDS
from sizing.access import in_project, signed_in
from sizing.engine import Refusal
from sizing.lists import FileRefused
from sizing.models import Project, Role
from sizing.writes import Busy, Conflict, NotAllowed

from .forms import UploadForm

PREVIEWED = 100
_SALT = "previewed offers"


@in_project(Role.ENGINEER)
def import_bid_form(request: HttpRequest, project: Project) -> HttpResponse:
    if "previewed" in request.POST:
        return _confirm(request, project)
    form = UploadForm(project, request.POST, request.FILES) if request.method == "POST" else UploadForm(project)
    context: dict[str, Any] = {"project": project, "form": form}
    if form.is_valid():
        try:
            context |= _preview(project, form.cleaned_data["vendor"], form.cleaned_data["file"])
        except FileRefused as error:
            form.add_error("file", str(error))
    return render(request, "procurement/import.html", context)


def _preview(project: Project, vendor: Vendor, content: bytes) -> dict[str, Any]:
    reading = read_bid_form(content)
    bids = plan_import(vendor, reading.rows, package_named_in(reading))
    faulty = [bid for bid in bids if bid.errors]
    shown = sorted(bids, key=lambda bid: not bid.errors)[:PREVIEWED]
    current = Revision.objects.filter(tag__in=[bid.tag_id for bid in shown if not bid.errors]).current()
    snapshots = dict(current.values_list("tag", "snapshot"))

    def row(bid: Bid) -> dict[str, Any]:
        if bid.errors or not bid.tag_id:
            return {"bid": bid}
        offer = Offer(**bid.values)
        judged = judge(offer, snapshots[bid.tag_id], project.display_units)
        area = OFFER_FIELDS["certified_area"].shown(bid.values.get("certified_area", ""))
        return {"bid": bid, "judged": judged, "area": area, "price": money(offer), "delivery": delivery(offer)}

    # What was previewed travels with the page, signed, so that exactly that is imported.
    previewed = signing.dumps([vendor.pk, [astuple(bid) for bid in bids]], salt=_SALT, compress=True)
    return {
        "vendor": vendor,
        "notices": [*vendor_notices(vendor, reading.rows), *reading.notices],
        "rows": [row(bid) for bid in shown],
        "count": len(bids),
        "more": len(bids) - len(shown),
        "faulty": len(faulty),
        "previewed": "" if faulty else previewed,
    }


def _confirm(request: HttpRequest, project: Project) -> HttpResponse:
    try:
        vendor_id, rows = signing.loads(request.POST.get("previewed", ""), salt=_SALT)
        vendor = get_object_or_404(project.vendors, pk=vendor_id)
        import_offers(signed_in(request), vendor, [Bid(*row) for row in rows])
    except Busy:
        raise  # its page offers to send the same preview again
    except (signing.BadSignature, NotAllowed, Conflict, Refusal) as error:
        cause = "The preview is no longer valid." if isinstance(error, signing.BadSignature) else error
        messages.error(request, f"Nothing was imported. {cause} Upload the file again for a new preview.")
        return redirect("import-offers", project.pk)
    messages.success(request, f"Offers imported from {vendor}: {len(rows)}.")
    return redirect("tabulation", project.pk)
