"""Who may create projects and invite, whom people see, and the administrators' stale forms."""

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from prvweb.accounts.models import Invitation
from prvweb.api.tokens import make_token
from sizing.models import Project, Restriction, Right, Role
from sizing.projects.members import set_role
from sizing.projects.saving import create_project
from tests.builders import fresh, make_user
from tests.site.accounts import invite
from tests.sizing.forms import controls

OPEN = {"create_projects": "all", "invite": "all"}


def restrict(client, **values):
    assert client.post(reverse("rights"), OPEN | values).status_code == 302


def test_only_the_chosen_create_or_import_projects(team, as_administrator, as_user):
    restrict(as_administrator, create_projects="chosen", create_projects_holders=[team.reviewer.pk])
    client, bearer = as_user(team.manager), {"Authorization": f"Bearer {make_token(team.manager, 'a')}"}
    assert "New project" not in client.get("/").text
    assert "?copy=" not in client.get(reverse("project-settings", args=[team.project.pk])).text
    answers = [
        method(reverse(name), {"name": "N"})
        for name in ("new-project", "import-project")
        for method in (client.get, client.post)
    ]
    answers.append(client.post("/api/v1/projects", {"inputs": {"name": "N"}}, "application/json", headers=bearer))
    assert {(answer.status_code, "Ask an administrator" in answer.text) for answer in answers} == {(403, True)}
    for allowed in (as_user(team.reviewer), as_administrator):
        assert allowed.post(reverse("new-project"), {"name": "N"}).status_code == 302
    restrict(as_administrator)
    assert (client.post(reverse("new-project"), {"name": "N"}).status_code, Project.objects.count()) == (302, 4)


@pytest.mark.parametrize("chosen", [False, True])
def test_only_the_chosen_invite_and_the_others_links_end(team, as_administrator, as_user, chosen):
    client = as_user(team.manager)
    invite(client, team.project)
    restrict(as_administrator, invite="chosen", invite_holders=[team.manager.pk] * chosen)
    assert Invitation.objects.count() == chosen
    assert ("Invitations" in client.get(reverse("members", args=[team.project.pk])).text) == chosen
    answer = client.post(reverse("project-invitations", args=[team.project.pk]), {"name": "Another", "role": 2})
    assert (answer.status_code, Invitation.objects.count()) == ((200, 2) if chosen else (403, 0))


def test_a_new_project_lists_only_colleagues_and_adds_others_by_their_exact_name(team, as_user, administrator):
    stranger = make_user("stranger")
    project, client = create_project(team.engineer, {"name": "Own"}), as_user(team.engineer)
    page, add = client.get(reverse("members", args=[project.pk])).text, reverse("add-member", args=[project.pk])
    assert ("(viewer)" in page, "stranger" in page, "outsider" in page) == (True, False, False)
    for typed in ({"user": stranger.pk}, {"other": "strange"}, {"other": "%"}, {}, {"other": "engineer"}):
        answer = client.post(add, typed | {"role": 2})
        assert (answer.status_code, "The Stranger" in answer.text) == (200, False)
    assert client.post(add, {"other": " STRANGER ", "role": 2}).status_code == 302
    assert client.post(add, {"user": team.viewer.pk, "role": 2}).status_code == 302
    assert project.memberships.count() == 3
    set_role(team.engineer, project, administrator, Role.MANAGER)
    assert "(outsider)" in as_user(administrator).get(reverse("members", args=[project.pk])).text


def test_a_stale_user_form_does_not_give_back_the_administrators_role(engineer, as_administrator):
    engineer.is_superuser = True
    engineer.save()
    path = reverse("user-edit", args=[engineer.pk])
    typed = controls(as_administrator.get(path)) | {"is_superuser": "on", "full_name": "Typed"}
    engineer.is_superuser = False
    engineer.save()
    again = as_administrator.post(path, typed)
    assert ("Administrator: no" in again.text, fresh(engineer).is_superuser) == (True, False)
    assert as_administrator.post(path, typed | {"seen": controls(again)["seen"]}).status_code == 302
    assert fresh(engineer).first_name == "Typed"


def test_a_stale_rights_form_lifts_no_restriction(as_administrator):
    seen = controls(as_administrator.get(reverse("rights")))["seen"]
    restrict(as_administrator, invite="chosen")
    answer = as_administrator.post(reverse("rights"), OPEN | {"seen": seen})
    assert ("changed this meanwhile" in answer.text, Restriction.objects.count()) == (True, 1)


def test_the_second_save_of_a_stale_form_keeps_what_it_left_alone(as_administrator, engineer):
    User.objects.filter(pk=engineer.pk).update(is_superuser=True)
    user_page, rights_page = reverse("user-edit", args=[engineer.pk]), reverse("rights")
    typed = {user_page: {"full_name": "Typed"}, rights_page: {"invite": "chosen"}}
    opened = {page: controls(as_administrator.get(page)) for page in typed}
    User.objects.filter(pk=engineer.pk).update(is_superuser=False)
    Restriction.objects.create(right=Right.CREATE_PROJECTS).holders.add(engineer)
    for page, own in typed.items():
        again = as_administrator.post(page, opened[page] | own)
        assert as_administrator.post(page, controls(again)).status_code == 302
    assert (fresh(engineer).first_name, fresh(engineer).is_superuser) == ("Typed", False)
    assert list(Restriction.objects.order_by("right").values_list("holders", flat=True)) == [engineer.pk, None]
