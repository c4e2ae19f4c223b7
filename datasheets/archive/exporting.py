"""A project's records, by name and without primary keys."""

import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from tempfile import TemporaryFile
from typing import IO, Any

from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone

from datasheets.models import Comment, ExchangeRates, Revision
from sizing.engine import VERSION
from sizing.headers.identities import events_today
from sizing.headers.loading import Loaded
from sizing.jobs import Progress, no_progress
from sizing.jobs.files import pieces_of
from sizing.models import Case, Project, ScenarioEntry

from .packer import Packer, as_line

Records = Iterator[dict[str, Any]]


def write_archive(project: Project, target: IO[bytes], progress: Progress = no_progress) -> None:
    outermost = not connection.in_atomic_block
    with transaction.atomic(), zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        if outermost:  # one moment's state, while others go on working
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        packer = Packer(archive)
        export = _Export(Project.objects.get(pk=project.pk), packer, progress)
        for name, records in export.tables().items():
            # A zip takes one member at a time, and the records attach their files as they go.
            with TemporaryFile() as lines:
                lines.writelines(map(as_line, records()))
                lines.seek(0)
                packer.add(f"{name}.jsonl", lines)
        packer.finish({"exported_at": timezone.now().isoformat(timespec="seconds"), "engine_version": VERSION})


def _named(record: Any) -> dict[str, Any]:
    return {"inputs": record.inputs(), "archived": record.archived}


def _signature(name: str, at: datetime | None) -> dict[str, Any] | None:
    return {"name": name, "at": at} if at else None


def _remark(comment: Comment) -> dict[str, Any]:
    return {"name": comment.author_name, "at": comment.at, "text": comment.text}


class _Export:
    def __init__(self, project: Project, packer: Packer, progress: Progress) -> None:
        self.project, self.packer, self.progress = project, packer, progress
        self.tag_names = dict(project.tags.values_list("pk", "tag"))
        self.attachment_numbers: dict[int, int] = {}
        self.case_numbers: dict[int, int] = {}
        counts: dict[int, int] = defaultdict(int)
        for pk, tag in Case.objects.filter(tag__project=project).values_list("pk", "tag"):
            self.case_numbers[pk] = counts[tag] = counts[tag] + 1

    def tables(self) -> dict[str, Callable[[], Records]]:
        project = self.project
        return {
            "project": self.settings,
            "equipment": lambda: map(_named, project.equipment.order_by("pk")),
            "fluids": lambda: map(_named, project.fluids.order_by("pk")),
            "presets": lambda: map(_named, project.presets.order_by("pk")),
            "series": lambda: map(_named, project.series.order_by("pk")),
            "vendors": lambda: map(_named, project.vendors.order_by("pk")),
            "tags": self.tags,
            "headers": self.headers,
            "checklists": self.checklists,
            "attachments": self.attachments,
            "revisions": self.revisions,
            "packages": self.packages,
            "offers": self.offers,
            "history": self.history,
        }

    def _attach(self, file_id: int | None, ending: str) -> str | None:
        return self.packer.attach(pieces_of(file_id), ending) if file_id else None

    def settings(self) -> Records:
        rates = ExchangeRates.objects.filter(project=self.project).values("base", "rates").first()
        yield _named(self.project) | {"logo": self._attach(self.project.logo_id, "png"), "exchange_rates": rates}

    def attachments(self) -> Records:
        members: dict[str, str | None] = {}
        for number, one in enumerate(self.project.attachments.select_related("equipment").iterator(), 1):
            self.attachment_numbers[one.pk] = number
            if one.sha256 not in members:
                members[one.sha256] = self._attach(one.file_id, "bin")
            yield {
                "tag": self.tag_names[one.tag_id] if one.tag_id else None,
                "equipment": one.equipment and one.equipment.name,
                "name": one.name,
                "description": one.description,
                "file": members[one.sha256],
                "added": _signature(one.added_name, one.added_at),
                "removed": one.removed,
            }

    def tags(self) -> Records:
        tags = self.project.tags.defer("result").select_related("equipment").prefetch_related("cases")
        for tag in tags.order_by("pk").iterator(chunk_size=200):
            yield _named(tag) | {
                "equipment": tag.equipment and tag.equipment.name,
                "reasons": tag.reasons,
                "cases": [_named(case) for case in tag.cases.all()],
            }

    def headers(self) -> Records:
        for header in self.project.headers.defer("outcome").order_by("pk"):
            lost = Loaded.of(header).lost_fires if header.pipes and header.amended_fires else []
            yield _named(header) | {"pipes": header.pipes, "events": events_today(header), "lost_fires": lost}

    def checklists(self) -> Records:
        entries = ScenarioEntry.objects.filter(equipment__project=self.project).order_by("pk")
        for equipment, cause, reason, case, tag in entries.values_list(
            "equipment__name", "cause", "reason", "case", "case__tag__tag"
        ):
            covered = {"tag": tag, "number": self.case_numbers[case]} if case else None
            yield {"equipment": equipment, "cause": cause, "case": covered, "reason": reason}

    def revisions(self) -> Records:
        revisions = self.project.revisions.order_by("pk").prefetch_related("comments")
        total = revisions.count()
        for done, revision in enumerate(revisions.iterator(chunk_size=50), 1):
            numbers = [self.case_numbers[pk] for pk in revision.snapshot["case_ids"]]
            yield {
                "tag": self.tag_names[revision.tag_id],
                "label": revision.label,
                "purpose": revision.purpose,
                "description": revision.description,
                "state": revision.state,
                "needs_check": revision.needs_check,
                "self_issued": revision.self_issued,
                "submitted": _signature(revision.submitted_name, revision.submitted_at),
                "checked": _signature(revision.checked_name, revision.checked_at),
                "decided": _signature(revision.decided_name, revision.decided_at),
                "decision_comment": revision.decision_comment,
                "pdf": self.packer.attach([bytes(revision.pdf)], "pdf") if revision.pdf else None,
                "comments": list(self._threads(revision)),
                "snapshot": revision.snapshot | {"case_ids": numbers},
            }
            self.progress(done, total)

    def _threads(self, revision: Revision) -> Records:
        comments = revision.comments.all()
        for thread in comments:
            if not thread.parent_id:
                yield _remark(thread) | {
                    "line": thread.line,
                    "resolved": _signature(thread.resolved_name, thread.resolved_at),
                    "answers": [_remark(answer) for answer in comments if answer.parent_id == thread.pk],
                }

    def packages(self) -> Records:
        for package in self.project.packages.order_by("number").iterator(chunk_size=50):
            sheets = package.revisions.order_by("pk").values_list("tag", "label")
            sent = package.transmittals.values_list("vendor__name", "sent_on", "recorded_name")
            yield {
                "number": package.number,
                "title": package.title,
                "note": package.note,
                "vendor_documents": package.vendor_documents,
                "specifications": [self.attachment_numbers[one.pk] for one in package.specifications.all()],
                "created": _signature(package.created_name, package.created_at),
                "sheets": [{"tag": self.tag_names[tag], "label": label} for tag, label in sheets],
                "pdf": self._attach(package.pdf_id, "pdf"),
                "bid_form": self._attach(package.bid_form_id, "xlsx"),
                "sent": [{"vendor": vendor, "on": day, "recorded_by": name} for vendor, day, name in sent],
            }

    def offers(self) -> Records:
        for offer in self.project.offers.select_related("vendor").order_by("pk").iterator(chunk_size=200):
            chosen = "before a change" if offer.choice_outdated else "as it is" if offer.chosen else None
            yield _named(offer) | {"tag": self.tag_names[offer.tag_id], "vendor": offer.vendor.name, "chosen": chosen}

    def history(self) -> Records:
        changes = self.project.changes.order_by("pk").values(
            "at", "tag", "action", "subject", "details", name=F("user_name")
        )
        for change in changes.iterator(chunk_size=500):
            yield {**change, "tag": self.tag_names.get(change["tag"])}
