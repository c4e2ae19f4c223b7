"""Which tag a bid form's row is for. It bears the number on the sheet, which may since have passed to another tag."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from datasheets.models import Revision, Vendor
from sizing.engine.inputs.field import word_key
from sizing.engine.refusal import BadValue


class _Sheet(NamedTuple):
    pk: int
    tag_id: int
    label: str
    service: str | None


class Addresses:
    def __init__(self, vendor: Vendor, package: int | None) -> None:
        """`package` is the number of the one that the form names, if any."""
        project, approved = vendor.project, Revision.objects.filter(project=vendor.project).approved()
        self.numbers = dict(project.tags.filter(archived=False).values_list("pk", "tag"))
        self.labels, self._issued = defaultdict[int, list[str]](list), defaultdict[str, list[_Sheet]](list)
        self._today = {number.upper(): pk for pk, number in self.numbers.items()}
        self._sent = set(approved.filter(packages__transmittals__vendor=vendor).values_list("pk", flat=True))
        self._packed = set(approved.filter(packages__number=package or 0).values_list("pk", flat=True))
        values = ("snapshot__entry__values__service", "snapshot__entry__values__tag")
        for pk, tag_id, label, service, number in approved.order_by("pk").values_list("pk", "tag", "label", *values):
            self.labels[tag_id].append(label)
            self._issued[str(number).upper()].append(_Sheet(pk, tag_id, label, service))

    def find(self, row: Mapping[str, str]) -> tuple[int | None, str]:
        """Its tag, and the revision that a blank one means. Raises BadValue if sheets of several tags fit it."""
        number, label = row.get("tag", "").upper(), row.get("quoted_label", "").upper()
        sheets, service = self._issued.get(number, []), word_key(row.get("service", ""))
        sheets = [sheet for sheet in sheets if sheet.label == label] or sheets
        sheets = [sheet for sheet in sheets if sheet.pk in self._packed] or sheets
        if len({sheet.tag_id for sheet in sheets}) > 1 and service:
            sheets = [sheet for sheet in sheets if word_key(str(sheet.service or "")) == service] or sheets
        if len(ids := {sheet.tag_id for sheet in sheets}) > 1:
            now = " and ".join(sorted(self.numbers.get(pk, "an archived tag") for pk in ids))
            raise BadValue(
                f"Sheets of {now} were each issued as {row['tag']}. Remove this row, and enter it on the right tag."
            )
        if not sheets:
            tag_id = self._today.get(number)
            return tag_id, "".join(self.labels[tag_id or 0][-1:])
        sheet = ([sheet for sheet in sheets if sheet.pk in self._sent] or sheets)[-1]
        return sheet.tag_id if sheet.tag_id in self.numbers else None, sheet.label
