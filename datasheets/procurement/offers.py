"""Entering, withdrawing and choosing offers. Each holds the tag's lock, as an approval does, so they never cross."""

from collections.abc import Collection, Mapping

from django.contrib.auth.models import User

from datasheets.models import Offer, Revision, Vendor
from datasheets.stored_inputs import OFFER_FIELDS
from sizing.differences import difference, differences
from sizing.engine.refusal import Problem, Refusal
from sizing.entries.drafts import Draft
from sizing.models import Tag
from sizing.tags.saving import write_tag
from sizing.writes import NotAllowed, Writer, cleaned, writing

from .offer_check import check_offer, tag_with, without_makers_factors


def current_revision(tag: Tag) -> Revision | None:
    return Revision.objects.filter(tag=tag).current().defer("pdf").first()


def offer_problems(values: Mapping[str, str], labels: Collection[str]) -> list[Problem]:
    """`labels` are those of the tag's approved revisions. Certified data may follow later, so none is demanded."""
    problems = [
        Problem(name, f"Enter the {OFFER_FIELDS[name].label.lower()}.")
        for name in ("manufacturer", "model_number")
        if not values.get(name)
    ]
    if values.get("price") and not values.get("currency"):
        problems.append(Problem("currency", "A price needs its currency, such as USD or EUR."))
    if (label := values.get("quoted_label")) and label.upper() not in labels:
        message = f"The tag has no approved Rev {label}. Use one of: {', '.join(sorted(labels))}."
        problems.append(Problem("quoted_label", message))
    return problems


def save_offer(user: User, offer: Offer, values: Mapping[str, str], version: int | None = None) -> Offer:
    """Makes a new or stored offer equal to `values`, which may be as typed."""
    with writing(user, offer.project) as writer:
        return write_offer(writer, offer, values, version)


def write_offer(
    writer: Writer, offer: Offer, values: Mapping[str, str], version: int | None = None, how: str = ""
) -> Offer:
    stored = dict.fromkeys(OFFER_FIELDS, "") | cleaned(OFFER_FIELDS, values)
    created, vendor = offer.pk is None, Vendor.objects.get(pk=offer.vendor_id, project=writer.project)
    tag = writer.lock(Tag(pk=offer.tag_id))
    offer = offer if created else writer.lock(offer)
    offer.tag, offer.vendor = tag, vendor
    if offer.archived:
        raise NotAllowed(f"{offer} is withdrawn. Enter a new one instead.")
    if not created:
        writer.lock(offer, version)
    if archived := next((record for record in (tag, vendor) if record.archived), None):
        raise NotAllowed(f"{archived} is archived. Restore it first.")
    if not tag.approved_label:
        raise NotAllowed(f"{tag} has no approved revision to check an offer against. Have one approved first.")
    if created and tag.offers.filter(vendor=vendor, archived=False).exists():
        raise NotAllowed(f"{vendor} already has an offer for {tag}. Edit that one, or withdraw it first.")
    sheets = Revision.objects.filter(tag=tag).approved()
    if problems := offer_problems(stored, list(sheets.values_list("label", flat=True))):
        raise Refusal(*problems)
    if not stored["quoted_label"]:
        sent = sheets.filter(packages__transmittals__vendor=vendor).values_list("label", flat=True).first()
        stored["quoted_label"] = sent or tag.approved_label

    before = offer.inputs()
    offer.assign(stored | {"quoted_label": stored["quoted_label"].upper()})
    if changes := differences(OFFER_FIELDS, before, offer.inputs()):
        offer.note_authors(before, [writer.user.pk])
        offer.version += 1
        offer.save()
        writer.log(f"{how or ('entered' if created else 'changed')} the offer of {vendor} for", tag, changes)
    return offer


def withdraw_offer(user: User, offer: Offer, version: int | None = None) -> Offer:
    with writing(user, offer.project) as writer:
        tag = writer.lock(Tag(pk=offer.tag_id))
        offer = writer.lock(offer)
        if not offer.archived:
            writer.lock(offer, version)
            offer.archived, offer.version = True, offer.version + 1
            offer.save()
            writer.log(f"withdrew the offer of {offer.vendor} for", tag)
    return offer


def choose_offer(
    user: User, offer: Offer, version: int | None = None, label: str | None = None, tag_version: int | None = None
) -> Tag:
    """Puts the device into the tag's working data, just as it was checked. `label` is the revision the user saw."""
    with writing(user, offer.project) as writer:
        tag = writer.lock(Tag(pk=offer.tag_id), tag_version)
        offer, revision = writer.lock(offer, version), current_revision(tag)
        if offer.archived or not revision:
            raise NotAllowed(f"{offer} is withdrawn, so it cannot be chosen.")
        if offer.vendor.archived:
            raise NotAllowed(f"{offer.vendor} is archived. Restore it before choosing its offer.")
        if label is not None and label != revision.label:
            raise NotAllowed(f"Rev {revision.label} was approved meanwhile. Look at the check against it, then choose.")
        check = check_offer(offer.inputs(), revision.snapshot, writer.project.display_units)
        if check.reason:
            raise NotAllowed(f"{offer} cannot be chosen. {check.reason}")

        draft = Draft.of(tag)
        draft.values = tag_with(offer.inputs(), draft.values, (tag.result or revision.snapshot["result"])["quantity"])
        for case in draft.cases:
            case.values = without_makers_factors(case.values)
        # Even if it is the very same device, so that an older page cannot take the tag from this vendor unseen.
        version_after = tag.version + 1
        tag = write_tag(writer, draft, tag, how=f"choosing the offer of {offer.vendor}")
        _check_working_data(tag, offer)
        typists = {pk for name, ids in offer.authors.items() if name in tag.INPUTS for pk in ids}
        tag.editors, tag.version = sorted({*tag.editors, *typists}), version_after
        Tag.objects.filter(pk=tag.pk).update(editors=tag.editors, version=tag.version)

        earlier = tag.offers.filter(chosen_version__isnull=False).select_related("vendor").first()
        tag.offers.update(chosen_version=None)
        tag.offers.filter(pk=offer.pk).update(chosen_version=offer.version)
        change = difference("Chosen vendor", earlier.vendor if earlier else "", offer.vendor)
        writer.log(f"chose the offer of {offer.vendor}, checked against Rev {revision.label}, for", tag, [change])
    return tag


def _check_working_data(tag: Tag, offer: Offer) -> None:
    """They may have moved on since the approval, and the next revision is made from them."""
    findings = tag.result["findings"] if tag.result else []
    stops = tag.problems or [finding for finding in findings if finding["code"] == "undersized"]
    if stops:
        raise NotAllowed(
            f"{offer} passes Rev {tag.approved_label}, but not the tag as it has been changed since. "
            f"{stops[0]['message']}"
        )
