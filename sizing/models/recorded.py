"""What all records of typed inputs share."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from django.contrib.postgres.fields import ArrayField
from django.db import models

from sizing.stored_inputs import Fields

if TYPE_CHECKING:
    from .project import Project
    from .tag import Tag


class HoldsInputs(models.Model):
    INPUTS: ClassVar[Fields]
    archived = models.BooleanField(default=False)

    class Meta:
        abstract = True

    def inputs(self) -> dict[str, str]:
        """The filled fields, in stored form."""
        return {name: text for name in self.INPUTS if (text := getattr(self, name))}

    def assign(self, values: Mapping[str, str]) -> None:
        for name, text in values.items():
            setattr(self, name, self.INPUTS[name].normal(text))


class Recorded(HoldsInputs):
    """Written only through sizing.writes, which raises the version so that a stale form is noticed."""

    NOUN: ClassVar[str]
    NAME_FIELD: ClassVar[str] = "name"
    project: "Project"
    version = models.PositiveIntegerField(default=0)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(getattr(self, self.NAME_FIELD))

    def get_absolute_url(self) -> str:
        raise NotImplementedError

    def dependent_tags(self) -> "models.QuerySet[Tag]":
        """Those whose result this record can change."""
        return self.project.tags.none()

    def namesakes(self, name: str) -> "models.QuerySet[Recorded]":
        same = {"project": self.project, f"{self.NAME_FIELD}__iexact": name}
        named = type(self)._default_manager.filter(**same)
        return named.exclude(pk=self.pk) if self.pk else named


def _parts(text: str) -> set[str]:
    return set(re.split(r"\s*[\n;,:]\s*", text)) - {""}


class Authored(Recorded):
    """Its values reach tags that its authors never open, so each value remembers who wrote it."""

    authors = models.JSONField(default=dict, blank=True)  # user ids by field, of cleared fields too

    class Meta:
        abstract = True

    def note_authors(self, before: Mapping[str, str], user_ids: Sequence[int]) -> None:
        """Of each value that differs from `before`. A list, such as a series' sizes, also keeps those of the rest."""
        for name in self.INPUTS:
            if (now := getattr(self, name)) != (old := before.get(name, "")):
                kept = self.authors.get(name, []) if _parts(now) & _parts(old) else []
                self.authors = self.authors | {name: sorted({*user_ids, *kept})}


class NamedByTags(Authored):
    """People type its name, and may still type one that it has lost."""

    former_names = ArrayField(models.TextField(), default=list, blank=True)  # case-folded

    class Meta:
        abstract = True
