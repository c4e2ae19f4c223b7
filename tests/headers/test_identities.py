"""An event keeps to its tags and cases, whatever becomes of their names."""

import pytest
from django.urls import reverse

from sizing.entries.drafts import Draft
from sizing.headers.loading import Loaded
from sizing.headers.saving import save_header
from sizing.projects.saving import save_record, set_archived
from sizing.tags.saving import save_tag
from sizing.writes import Conflict
from tests.builders import GAS_CASE, edit_tag, fresh, make_tag, submit
from tests.datasheets.archives import exported, imported
from tests.headers.support import PIPES, POWER, told
from tests.sizing.forms import controls


@pytest.fixture
def large(team, flare):
    return team.project.tags.get(tag="PSV-2")


@pytest.fixture
def client(team, as_user):
    return as_user(team.engineer)


def list_event(team, flare, name, cases):
    return save_header(team.engineer, fresh(flare), {}, events=[{"name": name, "cases": cases}])


def relieving(flare, name):
    return {one.valve.name: one.name for one in Loaded.of(fresh(flare)).event_named(name).reliefs}


def errors(flare):
    return [one["message"] for one in fresh(flare).outcome["findings"] if one["severity"] == "error"]


def test_a_number_that_was_left_out_does_not_leave_out_its_next_owner(team, flare, large):
    small = make_tag(team.engineer, team.project, [POWER | {"flow": "200 lb/h"}], tag="PSV-3", header_node="A")
    list_event(team, flare, "Power failure", {"PSV-3": ""})
    edit_tag(team.engineer, small, tag="PSV-4")
    edit_tag(team.engineer, large, tag="PSV-3")
    for header in (flare, imported(team.engineer, exported(team.project)).headers.get()):
        assert relieving(header, "Power failure").keys() == {"PSV-1", "PSV-3"}
    assert "header-back-pressure" in told(team)
    save_header(team.engineer, fresh(flare), {"name": "HP flare"})
    assert relieving(flare, "Power failure").keys() == {"PSV-1", "PSV-3"}


def test_an_unnamed_case_is_followed_when_another_is_archived(team, flare):
    cases = [GAS_CASE | {"flow": f"{flow} lb/h"} for flow in (100, 9000, 200)]
    tag = make_tag(team.engineer, team.project, cases, tag="PSV-3", header_node="A")
    list_event(team, flare, "Air", {"PSV-3": "Blocked outlet (2)"})
    draft = Draft.of(tag)
    draft.cases[0].archived = True
    save_tag(team.engineer, team.project, draft, tag)
    assert (relieving(flare, "Air"), errors(flare)) == ({"PSV-3": "Blocked outlet"}, [])


def test_edits_to_a_fire_whose_zone_is_renamed_leave_the_header_incomplete(team, flare, large):
    edit_tag(team.engineer, large, {"scenario": "fire"})
    save_record(team.engineer, large.equipment, {"fire_zone": "1"})
    list_event(team, flare, "Fire in zone 1", {"PSV-1": "Power failure"})
    assert errors(flare) == []
    save_record(team.engineer, fresh(large.equipment), {"fire_zone": "North"})
    save_header(team.engineer, fresh(flare), {"name": "HP flare"})
    for header in (flare, imported(team.engineer, exported(team.project)).headers.get()):
        assert "holds edits to a fire that is gone" in errors(header)[0]
    other = make_tag(
        team.engineer, team.project, [POWER | {"scenario": "fire"}], tag="PSV-3", header_node="A", equipment="V-3"
    )
    save_record(team.engineer, other.equipment, {"fire_zone": "1"})
    assert "holds edits to a fire that is gone" in errors(flare)[0]
    list_event(team, flare, "Fire in zone North", {"PSV-1": "Power failure"})
    assert errors(flare) == []


@pytest.fixture
def air(team, flare, client):
    list_event(team, flare, "Air", {"PSV-1": "Power failure", "PSV-2": "Power failure"})
    address = reverse("header-events", args=[team.project.pk, flare.pk]) + "?event=Air"
    opened = controls(client.get(address))

    def send(form=opened, **typed):
        return client.post(address, form | typed)

    return send


def test_a_renaming_under_an_open_form_loses_no_load(team, flare, large, air):
    edit_tag(team.reviewer, large, tag="PSV-2A")
    assert air(controls(air(name="Instrument air"))).status_code == 302
    assert relieving(flare, "Instrument air").keys() == {"PSV-1", "PSV-2A"}


def test_a_choice_for_a_tag_that_has_changed_is_not_saved_unseen(team, flare, large, air):
    edit_tag(team.reviewer, large, {"flow": "30000 lb/h"})
    assert "PSV-2 was changed meanwhile" in air(**{f"t{large.pk}": ""}).text
    set_archived(team.reviewer, fresh(large), True)
    assert "PSV-2 no longer joins this header" in air(**{f"t{large.pk}": ""}).text


def test_a_form_whose_event_was_renamed_keeps_all_its_tags(team, flare, large, air):
    list_event(team, flare, "Plant air", {"PSV-1": "Power failure"})
    again = air()
    assert ("renamed or removed this event" in again.text, controls(again)[f"t{large.pk}"]) == (True, "Power failure")


def test_a_bare_length_is_in_the_unit_of_the_heading_that_was_shown(team, flare, client):
    address = reverse("header-pipes", args=[team.project.pk, flare.pk])
    opened = controls(client.get(address))
    save_record(team.manager, team.project, {"units": "metric"})
    client.post(address, opened | {"p0-length": "500", "action": "save"})
    assert fresh(flare).pipes[0]["length"] == "500 ft"


def test_an_edit_to_a_pipe_whose_name_has_passed_to_another_is_a_clash(team, flare, client):
    address = reverse("header-pipes", args=[team.project.pk, flare.pk])
    opened = controls(client.get(address))
    save_header(team.reviewer, flare, {}, [PIPES[0] | {"name": "Lateral"}, PIPES[1] | {"name": "Main"}])
    again = client.post(address, opened | {"p0-length": "900", "action": "save"})
    assert "Main, which now runs from B to A" in again.context["conflict"]["clashes"]


def test_events_that_were_read_before_a_renaming_cannot_be_written_back(team, flare, large):
    read = list_event(team, flare, "Air", {"PSV-2": "Power failure"})
    edit_tag(team.reviewer, large, tag="PSV-9")
    with pytest.raises(Conflict):
        save_header(team.engineer, flare, {}, events=read.events, version=read.version)
    assert fresh(flare).events == [{"name": "Air", "cases": {"PSV-9": "Power failure"}}]


def test_restoring_a_case_mends_its_event(team, flare):
    tag = make_tag(team.engineer, team.project, [GAS_CASE, GAS_CASE | {"case": "Big"}], tag="PSV-3", header_node="A")
    list_event(team, flare, "Air", {"PSV-3": "Big"})
    for archived in (True, False):
        draft = Draft.of(fresh(tag))
        draft.cases[1].archived = archived
        save_tag(team.engineer, team.project, draft, tag)
        save_header(team.engineer, fresh(flare), {"name": f"Flare {archived}"})
        assert bool(errors(flare)) == archived
    assert relieving(flare, "Air") == {"PSV-3": "Big"}


def test_whoever_archives_a_header_has_taken_its_warnings_away(team, flare):
    set_archived(team.reviewer, flare, True)
    assert team.reviewer.pk in submit(team.engineer, team.project.tags.get(tag="PSV-1")).editors
