"""One vendor's filled bid form into offers: all of its rows, or none."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.contrib.auth.models import User

from datasheets.models import Offer, Vendor
from datasheets.stored_inputs import BID_FIELDS, OFFER_FIELDS
from sizing.engine.inputs.field import word_key
from sizing.engine.refusal import BadValue, Problem
from sizing.engine.valve_list import Row
from sizing.lists import FileRefused
from sizing.writes import NotAllowed, writing

from .addressing import Addresses
from .offers import offer_problems, write_offer
from .packages import MOST_SHEETS


@dataclass
class Bid:
    row: int
    tag: str
    tag_id: int | None
    values: dict[str, str]
    errors: list[str]
    replaces: list[int] | None  # the id and version of the vendor's standing offer


def plan_import(vendor: Vendor, rows: Sequence[Row], package: int | None = None) -> list[Bid]:
    """Writes nothing. Raises FileRefused."""
    if len(rows) > MOST_SHEETS:
        raise FileRefused(f"The file has more than {MOST_SHEETS} offers. Split it.")
    addresses = Addresses(vendor, package)
    labels = addresses.labels
    standing = {tag: rest for tag, *rest in vendor.offers.filter(archived=False).values_list("tag", "pk", "version")}

    bids, first_rows = [], dict[int, int]()
    for row in rows:
        name = row.values.get("tag", "")
        values = {field: text for field, text in row.values.items() if text and field in OFFER_FIELDS}
        wrong = f"This project has no tag {name}, or it is archived. Correct it." if name else "Enter it."
        try:
            tag_id, label = addresses.find(row.values)
        except BadValue as error:
            tag_id, label, wrong = None, "", str(error)
        if tag_id and addresses.numbers[tag_id].upper() != name.upper():
            name = f"{addresses.numbers[tag_id]}, issued as {name}"
        if tag_id is None:
            found = [Problem("tag", wrong)]
        elif not labels[tag_id]:
            found = [Problem("tag", f"{name} has no approved revision. Have one approved, or remove the row.")]
        elif first_rows.setdefault(tag_id, row.number) != row.number:
            found = [Problem("tag", f"Row {first_rows[tag_id]} is for {name} too. Keep one offer for each tag.")]
        else:
            values.setdefault("quoted_label", label)  # now, as another may be approved meanwhile
            found = offer_problems(values, labels[tag_id])
        unread = {problem.field for problem in row.problems}
        problems = [*row.problems, *(problem for problem in found if problem.field not in unread)]
        bids.append(Bid(row.number, name, tag_id, values, list(map(_worded, problems)), standing.get(tag_id or 0)))
    return bids


def vendor_notices(vendor: Vendor, rows: Sequence[Row]) -> list[str]:
    """Where the form names someone else. Raises FileRefused if that is another of the project's vendors."""
    others = {
        word_key(name): name for name in vendor.project.vendors.exclude(pk=vendor.pk).values_list("name", flat=True)
    }
    named = dict.fromkeys(filter(None, (row.values.get("vendor") for row in rows)))
    if other := next((others[word_key(name)] for name in named if word_key(name) in others), None):
        raise FileRefused(f"This form is from {other}, not from {vendor}. Choose that vendor, or the other file.")
    strange = [name for name in named if word_key(vendor.name) not in word_key(name)]
    return [f"The form names its vendor as “{name}”. Make sure that it is {vendor}'s." for name in strange[:3]]


def _worded(problem: Problem) -> str:
    label = BID_FIELDS[problem.field].label if problem.field in BID_FIELDS else problem.field
    return f"{label}: {problem.message}"


def import_offers(user: User, vendor: Vendor, bids: Sequence[Bid]) -> None:
    """Raises NotAllowed, Refusal or Conflict if things have changed since the plan was made."""
    if any(bid.errors for bid in bids):
        raise NotAllowed("The file has errors. Correct them, and upload it again.")
    with writing(user, vendor.project) as writer:
        # In one order, so that two imports cannot each wait for a tag that the other holds.
        for bid in sorted(bids, key=lambda bid: bid.tag_id or 0):
            assert bid.tag_id
            pk, version = bid.replaces or (None, None)
            offer = Offer(pk=pk, project=writer.project, tag_id=bid.tag_id, vendor=vendor)
            write_offer(writer, offer, bid.values, version, how="imported")
