"""Each standing offer's check in brief, kept with the offer so that a tabulation need not size them all again."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import F, QuerySet

from datasheets.models import Offer, Revision
from sizing.access import project_for
from sizing.engine import VERSION
from sizing.jobs import Progress, no_progress
from sizing.models import Job, Project

from .comparison import devices_to_buy, judge
from .deviations import labels_of

CHECKED_AT_ONCE = 150
_FORM = 2  # raise it when a summary gains a key


def standing_offers(project: Project) -> QuerySet[Offer]:
    """A withdrawn offer stays in view for as long as its tag carries its data."""
    return project.offers.filter(tag__archived=False).exclude(archived=True, chosen_version=None)


def listed_offers(project: Project) -> QuerySet[Offer]:
    """In the order of their tags, and with each tag's name and current label, but not the tag itself."""
    offers = standing_offers(project).select_related("vendor").order_by("tag__sort_key", "tag", "vendor__name")
    return offers.annotate(tag_name=F("tag__tag"), label=F("tag__approved_label"), tag_version=F("tag__version"))


def _made_of(version: int, label: str, project: Project) -> list[object]:
    return [version, label, VERSION, project.units, _FORM]


def unchecked(project: Project, offers: QuerySet[Offer]) -> list[int]:
    rows = offers.values_list("pk", "version", "tag__approved_label", "summary__of")
    return [pk for pk, version, label, made_of in rows if made_of != _made_of(version, label, project)]


def check_offers(project: Project, ids: Sequence[int], progress: Progress = no_progress) -> None:
    for start in range(0, len(ids), 50):
        by_tag = defaultdict(list)
        for offer in project.offers.filter(pk__in=ids[start : start + 50]):
            by_tag[offer.tag_id].append(offer)
        for revision in Revision.objects.filter(tag__in=by_tag).current().only("tag", "label", "snapshot"):
            for offer in by_tag[revision.tag_id]:
                judged = judge(offer, revision.snapshot, project.display_units)
                check = judged.check
                offer.summary = {
                    "of": _made_of(offer.version, revision.label, project),
                    "verdict": check.verdict,
                    "reason": check.reason,
                    "used": check.result and check.result["utilisation_percent"],
                    "deviations": labels_of(judged.deviations),
                    "unstated": labels_of(judged.unstated),
                    "devices": devices_to_buy(revision.snapshot["result"]),
                }
        Offer.objects.bulk_update([offer for group in by_tag.values() for offer in group], ["summary"])
        progress(min(start + 50, len(ids)), len(ids))


def check_if_few(project: Project, offers: QuerySet[Offer]) -> int:
    """Returns how many are left unchecked, because they are too many for a page to wait for."""
    ids = unchecked(project, offers)
    if len(ids) > CHECKED_AT_ONCE:
        return len(ids)
    check_offers(project, ids)
    return 0


def check_all(project: Project, progress: Progress) -> None:
    check_offers(project, unchecked(project, standing_offers(project)), progress)


def check_as_job(job: Job, progress: Progress) -> None:
    check_all(project_for(job.user, job.project_id), progress)
    job.message, job.link = "Every offer is checked.", job.arguments["link"]


def can_be_chosen(offer: Offer) -> bool:
    return not offer.archived and offer.summary.get("reason") == ""
