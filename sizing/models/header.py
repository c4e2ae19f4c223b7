from datetime import datetime

from django.contrib.auth.models import User
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone

from sizing.engine.headers.inputs import HeaderInput

from .columns import choice_constraints, with_columns
from .project import Project
from .recorded import Recorded


@with_columns(HeaderInput.fields)
class Header(Recorded):
    NOUN = "header"
    name: str
    project = models.ForeignKey(Project, on_delete=models.PROTECT, related_name="headers")
    pipes = models.JSONField(default=list, blank=True)  # each as stored text, by field
    events = models.JSONField(default=list, blank=True)  # those that were listed, and the edits to gathered ones
    meanings = models.JSONField(default=dict, blank=True)  # the ids behind the events' names
    amended_fires = models.JSONField(default=dict, blank=True)  # the tags that each edited fire gathered, by its name
    authors = models.JSONField(default=dict, blank=True)  # when each user last changed it, by their id

    # What the last check gave, and a digest of all that it was made from.
    outcome = models.JSONField(default=dict, blank=True)
    stamp = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("project", Upper("name"), name="header_name_is_unique"),
            *choice_constraints("header", HeaderInput.fields),
        ]

    def get_absolute_url(self) -> str:
        return reverse("header", args=[self.project_id, self.pk])

    def note_author(self, user: User) -> None:
        self.authors = self.authors | {str(user.pk): timezone.now().isoformat()}

    def authors_since(self, moment: datetime | None) -> set[int]:
        return {int(pk) for pk, at in self.authors.items() if not moment or datetime.fromisoformat(at) >= moment}
