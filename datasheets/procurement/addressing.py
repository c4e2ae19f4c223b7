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
    def __init__(self, vendor: Vendor) -> None:
        project, approved = vendor.project, Revision.objects.filter(project=vendor.project).approved()
        self.numbers = dict(project.tags.filter(archived=False).values_list("pk", "tag"))
        self.labels, self._issued = defaultdict[int, list[str]](list), defaultdict[str, list[_Sheet]](list)
        self._today = {number.upper(): pk for pk, number in self.numbers.items()}
        self._sent = set(approved.filter(packages__transmittals__vendor=vendor).values_list("pk", flat=True))
        self._last_sent: dict[int, str] = {}
        values = ("snapshot__entry__values__service", "snapshot__entry__values__tag")
        for pk, tag_id, label, service, number in approved.order_by("pk").values_list("pk", "tag", "label", *values):
            self.labels[tag_id].append(label)
            self._issued[str(number).upper()].append(_Sheet(pk, tag_id, label, service))
            if pk in self._sent:
                self._last_sent[tag_id] = label

    def tag_of(self, row: Mapping[str, str]) -> int | None:
        """Raises BadValue if sheets of several tags fit the row."""
        number, label = row.get("tag", "").upper(), row.get("quoted_label", "").upper()
        sheets, service = self._issued.get(number, []), word_key(row.get("service", ""))
        sheets = [sheet for sheet in sheets if sheet.label == label] or sheets
        sheets = [sheet for sheet in sheets if service and word_key(str(sheet.service or "")) == service] or sheets
        sheets = [sheet for sheet in sheets if sheet.pk in self._sent] or sheets
        ids = {sheet.tag_id for sheet in sheets}
        if len(ids) > 1:
            now = " and ".join(sorted(self.numbers.get(pk, "an archived tag") for pk in ids))
            raise BadValue(f"Sheets of {now} were each issued as {row['tag']}. Enter this offer on the right tag.")
        found = ids.pop() if ids else self._today.get(number)
        return found if found in self.numbers else None

    def usual_label(self, tag_id: int) -> str:
        """What a blank revision means: the last that the vendor was sent, else the current one."""
        return self._last_sent.get(tag_id) or self.labels[tag_id][-1]
