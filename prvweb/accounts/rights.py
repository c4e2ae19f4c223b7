"""The administrators' page that says who may create projects and invite."""

import logging
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from prvweb.accounts.forms import SeenForm
from prvweb.accounts.invitations import end_those_without_the_right
from prvweb.accounts.user_views import administrators_only
from prvweb.accounts.views import form_view
from sizing.access import name_of
from sizing.models import Restriction, Right

_OPEN_TO = {Right.CREATE_PROJECTS: "Everyone who has an account", Right.INVITE: "Every manager of a project"}
logger = logging.getLogger(__name__)


class RightsForm(SeenForm):
    def __init__(self, *args: Any) -> None:
        stored = {each.right: list(each.holders.order_by("pk")) for each in Restriction.objects.all()}
        super().__init__(*args)
        people = User.objects.filter(is_active=True, is_superuser=False).order_by(Lower("first_name"), "username")
        for right in Right:
            self.fields[right] = forms.ChoiceField(
                label=f"Who may {right.label}",
                choices=[("all", _OPEN_TO[right]), ("chosen", "Only administrators, and those ticked below")],
                widget=forms.RadioSelect,
                initial="chosen" if right in stored else "all",
            )
            self.fields[f"{right}_holders"] = forms.TypedMultipleChoiceField(
                label="People",
                choices=[(person.pk, f"{name_of(person)} ({person.username})") for person in people],
                coerce=int,
                widget=forms.CheckboxSelectMultiple,
                initial=[person.pk for person in stored.get(right, [])],
                required=False,
            )
        holders = {right: ", ".join(["administrators", *map(str, people)]) for right, people in stored.items()}
        self.shows(" ".join(f"Who may {right.label}: {holders.get(right, 'everyone')}." for right in Right))

    def sections(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[right], self[f"{right}_holders"]) for right in Right]

    def save(self) -> None:
        for right in Right:
            if self.cleaned_data[right] == "all":
                Restriction.objects.filter(right=right).delete()
            else:
                Restriction.objects.get_or_create(right=right)[0].holders.set(self.cleaned_data[f"{right}_holders"])


@administrators_only
@form_view
def rights(request: HttpRequest) -> HttpResponse:
    form = RightsForm(request.POST or None)
    if form.is_valid():
        form.save()
        end_those_without_the_right()
        logger.info(
            "%s set the rights to %s",
            request.user,
            {name: value for name, value in form.cleaned_data.items() if name not in ("seen", "shown")},
        )
        messages.success(request, "The rights are saved.")
        return redirect("rights")
    return render(request, "accounts/rights.html", {"form": form})
