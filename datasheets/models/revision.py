import pgtrigger
from django.contrib.auth.models import User
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone

from datasheets.documents.snapshot import PURPOSES, Signed
from sizing.models import Equipment, Project, Tag
from sizing.models.log import refuses

_APPROVED = pgtrigger.Q(old__state="approved")
_FROZEN = (
    "snapshot",
    "digest",
    "label",
    "purpose",
    "description",
    "tag",
    "editors",
    "submitted_by",
    "submitted_name",
    "submitted_at",
)


def person() -> models.ForeignKey:
    """Empty where a project came from another installation; the name beside it is what was signed."""
    return models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")


class RevisionQuerySet(models.QuerySet["Revision"]):
    def light(self) -> "RevisionQuerySet":
        return self.defer("snapshot", "pdf")

    def approved(self) -> "RevisionQuerySet":
        return self.filter(state=Revision.State.APPROVED)

    def current(self) -> "RevisionQuerySet":
        """Each tag's latest approved revision."""
        return self.approved().filter(label=models.F("tag__approved_label"))


class Revision(models.Model):
    class State(models.TextChoices):
        SUBMITTED = "submitted", "In review"
        APPROVED = "approved"
        RETURNED = "returned"
        WITHDRAWN = "withdrawn"

    project = models.ForeignKey(Project, on_delete=models.PROTECT, related_name="revisions")
    tag = models.ForeignKey(Tag, on_delete=models.PROTECT, related_name="revisions")
    label = models.CharField(max_length=4)
    purpose = models.CharField(max_length=10, choices=PURPOSES)
    description = models.CharField(max_length=80, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED)
    imported = models.BooleanField(default=False)  # from an archive, so nobody signed it on this site

    snapshot = models.JSONField()
    digest = models.CharField(max_length=64)  # of the snapshot: an approval names the one that it saw
    fingerprint = models.CharField(max_length=64)  # the tag's, when it was submitted
    editors = ArrayField(
        models.BigIntegerField(), default=list, blank=True
    )  # who wrote what is new since the last approval
    # Those of them who changed the tag itself since the revision before. Null where that was not recorded.
    own_editors = ArrayField(models.BigIntegerField(), null=True, blank=True)
    equipment = models.ForeignKey(Equipment, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    needs_check = models.BooleanField(default=False)
    self_issued = models.BooleanField(default=False)  # approved by one of its own authors
    warning_count = models.PositiveSmallIntegerField(default=0)
    selection = models.CharField(max_length=400, blank=True)

    submitted_by = person()
    submitted_name = models.CharField(max_length=310)
    submitted_at = models.DateTimeField(default=timezone.now)
    checked_by = person()
    checked_name = models.CharField(max_length=310, blank=True)
    checked_at = models.DateTimeField(null=True, blank=True)
    decided_by = person()
    decided_name = models.CharField(max_length=310, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    decision_comment = models.TextField(blank=True)

    pdf = models.BinaryField(null=True, blank=True)
    pdf_sha256 = models.CharField(max_length=64, blank=True, db_index=True)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["tag"], condition=models.Q(state="submitted"), name="one_revision_in_review"
            ),
            models.UniqueConstraint(
                fields=["tag", "label"], condition=models.Q(state="approved"), name="label_is_issued_once"
            ),
            models.CheckConstraint(
                condition=models.Q(state__in=["submitted", "approved", "returned", "withdrawn"]), name="state_is_known"
            ),
            models.CheckConstraint(
                condition=~models.Q(state="approved") | models.Q(pdf__isnull=False), name="approved_has_its_pdf"
            ),
            models.CheckConstraint(
                condition=~models.Q(state="approved")
                | models.Q(decided_by__isnull=True)
                | models.Q(self_issued=True)
                | ~models.Q(decided_by=models.F("submitted_by")),
                name="nobody_approves_their_own",
            ),
        ]
        indexes = [
            models.Index(fields=["id"], include=["project"], condition=models.Q(state="submitted"), name="review_queue")
        ]
        triggers = [
            refuses(
                "approved_is_final",
                "An approved revision cannot change",
                pgtrigger.Update | pgtrigger.Delete,
                condition=_APPROVED,
            ),
            refuses(
                "submitted_is_frozen",
                "A submitted revision is frozen",
                pgtrigger.Update,
                condition=pgtrigger.AnyChange(*_FROZEN),
            ),
            refuses(
                "never_emptied", "An approved revision cannot change", pgtrigger.Truncate, level=pgtrigger.Statement
            ),
        ]

    def __str__(self) -> str:
        return f"{self.tag} Rev {self.label}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.project_id, self.pk])

    @property
    def awaits_check(self) -> bool:
        return self.state == Revision.State.SUBMITTED and self.needs_check and not self.checked_at

    @property
    def superseded(self) -> bool:
        return self.state == Revision.State.APPROVED and self.label != self.tag.approved_label

    @property
    def shown_state(self) -> tuple[str, str]:
        """The status colour and its words."""
        mark = " (self-issued)" * self.self_issued + " (imported)" * self.imported
        if self.superseded:
            return "superseded", f"Superseded{mark}"
        return self.state, "To be checked" if self.awaits_check else self.get_state_display() + mark

    def signed(self) -> Signed:
        """Its row in the title block."""
        approved = self.state == Revision.State.APPROVED
        submitted, checked, decided = (
            timezone.localdate(moment).isoformat() if moment else ""
            for moment in (self.submitted_at, self.checked_at, self.decided_at)
        )
        return {
            "label": self.label,
            "purpose": PURPOSES[self.purpose] + ", self-issued with no independent review" * self.self_issued,
            "description": self.description,
            "prepared": [self.submitted_name, submitted],
            "checked": [self.checked_name, checked],
            "approved": [self.decided_name, decided] if approved else ["", ""],
        }


class Comment(models.Model):
    """A remark on one line of a sheet, or an answer to one."""

    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="comments")
    parent = models.ForeignKey("self", null=True, blank=True, on_delete=models.PROTECT, related_name="answers")
    line = models.CharField(max_length=80, blank=True)
    text = models.TextField()
    author = person()
    author_name = models.CharField(max_length=310)
    at = models.DateTimeField(default=timezone.now)
    resolved_name = models.CharField(max_length=310, blank=True)
    resolved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text[:60]
