"""One user opens a page, another changes what it shows, and the first sends it."""

from io import BytesIO

import pytest
from django.urls import reverse
from PIL import Image

from datasheets.procurement.offers import save_offer
from datasheets.review.going_back import take_inputs_of
from prvweb.api.tokens import make_token
from sizing.engine import Refusal
from sizing.equipment.checklist import Answer, answer_causes, answers_of
from sizing.models import Equipment, ProjectFluid, ProjectSeries, Role
from sizing.projects.logos import set_logo
from sizing.projects.members import set_role
from sizing.projects.saving import save_record, set_archived
from sizing.tags.bulk import set_field
from sizing.writes import NotAllowed
from tests.builders import GAS_CASE, SERIES, edit_tag, fresh, issue, make_tag
from tests.datasheets.bidding import GOOD, make_offer, make_vendor
from tests.sizing.forms import controls, send
from tests.sizing.importing import GAS, HEADER, planned

TYPED = {"tag": "PSV-2", "set_pressure": "210 psig"} | {f"c0_{name}": text for name, text in GAS_CASE.items()}


@pytest.fixture
def drum(team):
    values = {"name": "V-1", "mawp": "200 psig", "vessel_diameter": "2 m"}
    return save_record(team.engineer, Equipment(project=team.project), values)


@pytest.fixture
def over_set(team, drum):
    return make_tag(team.engineer, team.project, equipment="V-1")


@pytest.fixture
def client(team, as_user):
    return as_user(team.engineer)


def names(team):
    return sorted(team.project.equipment.values_list("name", flat=True))


def test_an_open_tag_follows_its_renamed_equipment_and_keeps_its_error(team, drum, over_set, client):
    page = client.get(over_set.get_absolute_url())
    save_record(team.reviewer, drum, {"name": "V-1A"})
    again = send(client, page, service="Typed")
    assert "The Reviewer changed this while you were editing" in again.text
    assert (controls(again)["equipment"], controls(again)["service"]) == ("V-1A", "Typed")
    assert send(client, again).status_code == 302
    tag = fresh(over_set)
    assert (tag.equipment, tag.service, bool(tag.error_count), names(team)) == (drum, "Typed", True, ["V-1A"])


@pytest.mark.parametrize("name_reused", [False, True])
def test_a_new_tag_is_told_that_its_equipment_was_renamed(team, drum, client, name_reused):
    page = client.get(reverse("new-tag", args=[team.project.pk]), {"equipment": "V-1"})
    save_record(team.reviewer, drum, {"name": "V-1A"})
    if name_reused:
        save_record(team.reviewer, Equipment(project=team.project), {"name": "V-1"})
    again = send(client, page, **TYPED)
    assert ("V-1 was renamed V-1A" in again.text, team.project.tags.count()) == (True, 0)
    assert send(client, again).status_code == (302 if name_reused else 200)


def test_no_way_in_makes_an_empty_twin_under_a_former_name(team, drum, tag):
    save_record(team.reviewer, drum, {"name": "V-1A"})
    with pytest.raises(Refusal, match="v-1 was renamed V-1A"):
        edit_tag(team.engineer, tag, equipment="v-1")
    with pytest.raises(Refusal, match="V-1 was renamed V-1A"):
        set_field(team.engineer, team.project, "equipment", "V-1", [(tag.pk, tag.version)])
    assert "V-1 was renamed V-1A" in planned(team, f"{HEADER},equipment\nPSV-2,,{GAS},V-1".encode())["PSV-2"].errors[0]
    assert names(team) == ["V-1A"]
    deliberate = save_record(team.engineer, Equipment(project=team.project), {"name": "V-1"})
    assert edit_tag(team.engineer, tag, equipment="V-1").equipment == deliberate


def test_a_fluids_former_name_does_not_pass_as_a_label(team):
    fluid = save_record(team.engineer, ProjectFluid(project=team.project), {"name": "Off-gas", "k": "1.1"})
    save_record(team.reviewer, fluid, {"name": "Tail gas"})
    with pytest.raises(Refusal, match="was renamed Tail gas"):
        make_tag(team.engineer, team.project, [GAS_CASE | {"fluid": "off-gas"}])


def test_a_bulk_edit_moves_tags_only_to_the_equipment_that_it_showed(team, drum, tag):
    save_record(team.reviewer, drum, {"name": "V-1A"})
    save_record(team.reviewer, Equipment(project=team.project), {"name": "V-1"})
    with pytest.raises(NotAllowed, match="no longer the equipment that you saw"):
        set_field(team.engineer, team.project, "equipment", "V-1", [(tag.pk, tag.version)], equipment_id=drum.pk)


@pytest.mark.parametrize(("theirs", "told"), [("2.4 m", "V-1 was meanwhile given 2.4 m"), ("", "cleared meanwhile")])
def test_a_vessel_value_replaces_only_one_that_was_shown(team, drum, over_set, client, theirs, told):
    page = client.get(over_set.get_absolute_url())
    save_record(team.reviewer, drum, {"vessel_diameter": theirs})
    again = send(client, send(client, page, "add-case"), vessel_diameter="3 m")
    assert (told in again.text, fresh(drum).vessel_diameter) == (True, theirs)
    assert send(client, again).status_code == 302
    assert fresh(drum).vessel_diameter == "3 m"


def test_a_change_to_another_vessel_value_is_no_obstacle(team, drum, over_set, client):
    page = client.get(over_set.get_absolute_url())
    save_record(team.reviewer, drum, {"vessel_length": "6 m"})
    assert send(client, page, vessel_diameter="3 m").status_code == 302
    assert (fresh(drum).vessel_diameter, fresh(drum).vessel_length) == ("3 m", "6 m")


@pytest.mark.parametrize("token", ["", "[1e999, {}]", "[1, []]", "[" * 4000, '[99999999999999999999, {"name": 1}]'])
def test_equipment_that_the_form_never_showed_is_not_overwritten_unasked(team, drum, tag, client, token):
    page = client.get(tag.get_absolute_url())
    again = send(client, page, equipment="V-1", vessel_diameter="3 m", seen_equipment=token)
    assert ("V-1 has 2 m" in again.text, fresh(drum).vessel_diameter) == (True, "2 m")


def test_a_checklist_line_replaces_only_the_answer_that_was_shown(team, drum, client):
    page = client.get(reverse("scenarios", args=[team.project.pk, drum.pk]))
    answer_causes(team.reviewer, drum, {"fire": Answer(None, "Theirs"), "power": Answer(None, "No pumps")})
    too_long = send(client, page, **{"fire-reason": "x" * 301})
    again = send(client, too_long, **{"fire-reason": "Mine"})
    assert ("Not credible: Theirs" in again.text, answers_of(drum)["fire"].reason) == (True, "Theirs")
    assert send(client, again).status_code == 302
    assert {cause: answer.reason for cause, answer in answers_of(drum).items()} == {"fire": "Mine", "power": "No pumps"}


def test_nothing_is_archived_that_has_changed_since_it_was_shown(team, drum, tag, client):
    page, shown = client.get(drum.get_absolute_url()), tag.version
    save_record(team.reviewer, drum, {"description": "Back in service"})
    edit_tag(team.reviewer, tag, service="Back in service")
    send(client, page, "archive")
    client.post(reverse("archive-tag", args=[team.project.pk, tag.pk]), {"version": shown})
    bearer, root = {"Authorization": f"Bearer {make_token(team.manager, 'a')}"}, f"/api/v1/projects/{team.project.pk}"
    for path in ("", f"/equipment/{drum.pk}", f"/tags/{tag.pk}", f"/tags/{tag.pk}/cases/{tag.cases.get().pk}"):
        assert client.post(f"{root}{path}/archive?version=0", headers=bearer).status_code == 409
    assert not any(fresh(record).archived for record in (drum, tag, team.project, tag.cases.get()))


def test_a_role_replaces_only_the_one_that_was_shown(team, as_user):
    member = team.project.memberships.get(user=team.viewer)
    set_role(team.manager, team.project, team.viewer, Role.REVIEWER)
    path = reverse("change-member", args=[team.project.pk, member.pk])
    answer = as_user(team.manager).post(path, {"was": Role.VIEWER, "role": Role.ENGINEER}, follow=True)
    assert ("was made reviewer meanwhile" in answer.text, fresh(member).role) == (True, Role.REVIEWER)


def test_a_logo_replaces_only_the_one_that_was_shown_and_deletes_it(team, tag):
    Image.new("RGB", (9, 9)).save(picture := BytesIO(), "PNG")
    set_logo(team.manager, team.project, picture.getvalue(), 0)
    revision, first = issue(team, fresh(tag)), fresh(team.project).logo_id
    with pytest.raises(NotAllowed, match="just changed the logo"):
        set_logo(team.manager, team.project, None, 0)
    set_logo(team.manager, team.project, picture.getvalue(), first)
    assert [file.pk for file in team.project.files.all()] == [fresh(team.project).logo_id] != [first]
    set_logo(team.manager, team.project, None)
    assert not team.project.files.exists()
    assert "data:image/png" in str(fresh(revision).snapshot)


def test_an_offer_is_neither_chosen_over_a_changed_tag_nor_withdrawn_once_changed(team, tag, client):
    issue(team, tag)
    offer = make_offer(team, tag, make_vendor(team), GOOD)
    shown = controls(client.get(offer.get_absolute_url()))
    edit_tag(team.reviewer, tag, manufacturer="Agreed by telephone")
    answer = client.post(reverse("choose-offer", args=[team.project.pk, offer.pk]), shown, follow=True)
    assert ("changed meanwhile" in answer.text, fresh(tag).manufacturer) == (True, "Agreed by telephone")
    save_offer(team.reviewer, offer, offer.inputs() | {"model_number": "Corrected"})
    client.post(reverse("withdraw-offer", args=[team.project.pk, offer.pk]), shown)
    assert not fresh(offer).archived


@pytest.mark.parametrize("action", ["all", "ticked"])
def test_a_package_takes_only_the_revisions_that_were_listed(team, tag, client, action):
    issue(team, tag)
    page = client.get(reverse("new-package", args=[team.project.pk]))
    issue(team, edit_tag(team.engineer, tag, service="Later"))
    again = send(client, page, action, tags=tag.pk)
    assert ("approved meanwhile" in again.text, team.project.packages.count()) == (True, 0)
    assert send(client, again, action, tags=tag.pk).status_code == 302


@pytest.mark.parametrize("changed", ["mawp", "checklist"])
def test_copies_to_a_list_take_only_the_equipment_that_their_page_stood_for(team, drum, over_set, client, changed):
    page = client.get(reverse("copy-tag", args=[team.project.pk, over_set.pk]))
    if changed == "mawp":
        save_record(team.reviewer, drum, {"mawp": "300 psig"})
    else:
        answer_causes(team.reviewer, drum, {"fire": Answer(None, "Buried")})
    again = send(client, page, numbers="PSV-2; V-2")
    assert ("V-1 was changed meanwhile" in again.text, names(team)) == (True, ["V-1"])
    assert (send(client, again).status_code, names(team)) == (302, ["V-1", "V-2"])


def swap_names(team, one, other):
    first, second = one.name, other.name
    for record, name in ((one, "Passing"), (other, first), (one, second)):
        save_record(team.reviewer, fresh(record), {"name": name})


@pytest.mark.parametrize(
    ("kind", "control", "values"),
    [(Equipment, "equipment", {}), (ProjectFluid, "c0_fluid", {"k": "1.1"}), (ProjectSeries, "maker_series", SERIES)],
)
def test_a_typed_name_means_what_the_result_beside_it_showed(team, tag, client, kind, control, values):
    one, other = (save_record(team.engineer, kind(project=team.project), values | {"name": n}) for n in ("X-1", "X-2"))
    page = send(client, client.get(tag.get_absolute_url()), "update", **{control: "x-1"})
    swap_names(team, one, other)
    again = send(client, page)
    assert ("x-1 was renamed X-2 meanwhile" in again.text, fresh(tag).version) == (True, tag.version)
    assert send(client, again).status_code == 302


@pytest.mark.parametrize("recorded", [True, False])
def test_going_back_keeps_the_vessel_whatever_it_is_called_now(team, drum, recorded):
    tag = make_tag(team.engineer, team.project, equipment="V-1", set_pressure="200 psig")
    revision = issue(team, tag)
    revision.equipment_id = revision.equipment_id if recorded else None
    swap_names(team, drum, save_record(team.engineer, Equipment(project=team.project), {"name": "V-2"}))
    tag = edit_tag(team.engineer, tag, service="Later", **({"equipment": "V-1"} if recorded else {}))
    assert take_inputs_of(team.engineer, revision, tag.version) == []
    assert fresh(tag).equipment == drum


def test_nobody_issues_a_checklist_answer_that_came_after_their_page(team, client):
    save_record(team.manager, team.project, {"allows_self_issue": "yes"})
    tag = make_tag(team.engineer, team.project, equipment="V-1")
    page = client.get(path := reverse("submit", args=[team.project.pk, tag.pk]))
    answer_causes(team.reviewer, tag.equipment, {"fire": Answer(None, "Buried")})
    again = client.post(path, controls(page) | {"alone": ""})
    assert ("or its checklist or files were" in again.text, tag.revisions.count()) == (True, 0)
    assert client.post(path, controls(again) | {"alone": ""}).status_code == 302


def test_a_tag_that_was_archived_meanwhile_says_so_at_once(team, tag, client):
    page = client.get(tag.get_absolute_url())
    set_archived(team.reviewer, tag, True)
    again = send(client, page, service="Typed").text
    assert "It is now archived" in again
    assert 'value="Typed"' in again


def test_many_checklists_rule_out_no_cause_that_has_opened_since(team, drum, client):
    answer_causes(team.reviewer, drum, {"power": Answer(None, "No motor")})
    opened = controls(client.get(address := reverse("checklists", args=[team.project.pk])))
    answer_causes(team.reviewer, drum, {"power": Answer(None, "")})
    assert "changed after the page was opened" in client.post(address, opened | {"power": "Steam driven"}).text
    assert answers_of(drum) == {}


def test_a_bulk_edit_sets_only_the_series_that_it_showed(team, tag, client):
    series = save_record(team.engineer, ProjectSeries(project=team.project), SERIES)
    address = (
        reverse("set-field", args=[team.project.pk]) + "?all=1&field=maker_series&to-maker_series=Example+700&check"
    )
    seen = client.get(address).context["seen"]
    save_record(team.reviewer, series, {"sizes": SERIES["sizes"].splitlines()[1]})
    client.post(address, {"seen": seen})
    assert fresh(tag).maker_series == ""


def test_a_tag_is_not_restored_onto_archived_equipment(team, drum, over_set):
    for record in (over_set, drum):
        set_archived(team.engineer, record, True)
    with pytest.raises(NotAllowed, match="V-1, which is archived"):
        set_archived(team.engineer, over_set, False)
