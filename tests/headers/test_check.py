"""The check reaches the tags, follows every change, and changes no input."""

from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from datasheets.loads.events import event_totals
from datasheets.loads.summary import load_groups
from datasheets.review import workflow
from datasheets.review.recheck import differences_today
from sizing.engine import Refusal
from sizing.headers import checking
from sizing.headers.adopting import adopt
from sizing.headers.saving import save_header
from sizing.models import Header
from sizing.projects.saving import save_record, set_archived
from sizing.writes import NotAllowed
from tests.api.support import Caller, fields_of
from tests.builders import GAS_CASE, edit_tag, fresh, issue, make_tag, pdf_pages, run_jobs, submit
from tests.datasheets.archives import exported, imported
from tests.headers.support import PIPES, POWER, resized, told

FAILS = {"header-back-pressure", "header-valve-limit"}


def tag_of(team, name="PSV-1"):
    return team.project.tags.get(tag=name)


def test_a_tag_that_gets_too_much_is_told_everywhere(team, flare, as_user):
    tag, client = tag_of(team), as_user(team.viewer)
    assert (told(team), told(team, "PSV-2")) == (FAILS, set())
    assert "Power failure: The header gives PSV-1" in client.get(tag.get_absolute_url()).text
    assert "PSV-1" in client.get(team.project.get_absolute_url(), {"findings": "warnings"}).text
    with pytest.raises(Refusal) as refusal:
        workflow.submit(team.engineer, tag)
    assert "header-back-pressure:" in {problem.field for problem in refusal.value.problems}
    revision = submit(team.engineer, tag)
    assert "header-back-pressure:" in revision.snapshot["reasons"]
    assert (differences_today(revision.snapshot), told(team)) == ([], FAILS)
    copy = imported(team.outsider, exported(team.project))
    assert copy.revisions.get().snapshot["result"] == revision.snapshot["result"]
    assert copy.tags.get(tag="PSV-1").header_findings == tag.header_findings


def test_the_check_follows_each_change_and_unsettles_no_approved_sheet(team, flare):
    issue(team, tag_of(team))
    before, other = tag_of(team), tag_of(team, "PSV-2")
    edit_tag(team.engineer, other, {"flow": "500 lb/h"})
    assert (told(team), tag_of(team).warning_count) == (set(), before.warning_count - 2)
    edit_tag(team.engineer, other, {"flow": "25000 lb/h"})
    assert told(team) == FAILS
    for record in (other, flare):
        set_archived(team.engineer, record, True)
        assert told(team) == set()
        set_archived(team.engineer, record, False)
        assert told(team) == FAILS
    save_header(team.engineer, flare, {}, resized("12 in"))
    assert (told(team), tag_of(team).status, tag_of(team).version) == (set(), "approved", before.version)
    assert team.project.changes.first().details == [{"label": "Main: Size", "old": "6 in", "new": "12 in"}]


def test_a_long_check_is_a_job_and_stale_until_it_ends(team, flare, as_user, monkeypatch):
    monkeypatch.setattr(checking, "CHECKED_AT_ONCE", 1)
    for size in ("10 in", "12 in"):
        save_header(team.engineer, flare, {}, resized(size))
    client, pages = as_user(team.viewer), (flare, team.project, tag_of(team))
    assert all("stale" in client.get(page.get_absolute_url()).text.lower() for page in pages)
    with pytest.raises(NotAllowed, match="stale"):
        submit(team.engineer, tag_of(team))
    assert (team.project.jobs.count(), run_jobs().state, told(team)) == (1, "done", set())
    assert not any("stale" in client.get(page.get_absolute_url()).text.lower() for page in pages)


def test_a_missing_load_is_never_silent(team, flare):
    edit_tag(team.engineer, tag_of(team, "PSV-2"), {"flow": ""})
    assert (told(team), fresh(flare).outcome["findings"][0]["code"]) == ({"header-unchecked"}, "header-incomplete")
    with pytest.raises(NotAllowed, match="incomplete"):
        adopt(team.engineer, team.project, flare.pk, [tag_of(team).pk], "10 %", fresh(flare).stamp)
    edit_tag(team.engineer, tag_of(team, "PSV-2"), {"flow": "25000 lb/h"}, header_node="Z")
    assert told(team, "PSV-2") == {"header-unchecked"}
    assert "PSV-2 joins at Z" in fresh(flare).outcome["findings"][0]["message"]


def test_a_flared_tag_with_no_node_is_named(team, flare, as_user):
    make_tag(team.engineer, team.project, tag="PSV-9", discharge_to="HP Flare")
    assert "no header carries their load: PSV-9." in as_user(team.viewer).get(flare.get_absolute_url()).text


def test_two_headers_share_no_node(team, flare):
    with pytest.raises(Refusal, match="Flare has a node A too"):
        save_header(team.engineer, Header(project=team.project), {"name": "Other"}, PIPES[:1])


def test_fires_gather_by_zone_in_the_header_and_the_load_summary(team, flare):
    for number, flow in ((3, 20000), (4, 15000)):
        fire = GAS_CASE | {"scenario": "fire", "flow": f"{flow} lb/h"}
        values = {"tag": f"PSV-{number}", "equipment": f"V-{number}", "discharge_to": "Flare", "header_node": "A"}
        make_tag(team.engineer, team.project, [fire], **values)

    def totals(place):
        found = event_totals(team.project, load_groups(team.project))
        return [
            (one.event, round(one.required_flow_kg_h / 0.45359237), one.remark) for one in found if one.place == place
        ]

    assert totals("Header Flare") == [("Fire, no zone given", 35000, "Sizes the flare"), ("Power failure", 30900, "")]
    for name, zone in (("V-3", "1"), ("V-4", "Zone 2")):
        save_record(team.engineer, team.project.equipment.get(name=name), {"fire_zone": zone})
    assert totals("Flare") == [("Fire in zone 1", 20000, "Sizes the flare"), ("Fire in Zone 2", 15000, "")]
    assert [row[:2] for row in totals("Header Flare")] == [
        ("Power failure", 30900),
        *(row[:2] for row in totals("Flare")),
    ]


def test_adopting_takes_the_computed_values_with_a_margin(team, flare):
    figures, ids = flare.outcome["tags"]["PSV-2"], [tag_of(team, name).pk for name in ("PSV-1", "PSV-2")]
    with pytest.raises(NotAllowed, match="changed meanwhile"):
        adopt(team.engineer, team.project, flare.pk, ids, "10 %", "an older check")
    adopt(team.engineer, team.project, flare.pk, ids, "10 %", flare.stamp)
    tag = tag_of(team, "PSV-2")
    assert 1.1 <= tag.result["superimposed_back_pressure_kpag"] / figures["superimposed_kpag"] < 1.111
    assert 1.1 <= tag.result["cases"][0]["built_up_back_pressure_kpa"] / figures["built_up_kpa"] < 1.111
    assert (tag.superimposed_variable, told(team), told(team, "PSV-2")) == ("yes", {"header-valve-limit"}, set())
    assert "adopting" in tag.changes.first().action


def test_a_tag_that_could_not_be_sized_adopts_nothing(team, flare):
    low = make_tag(team.engineer, team.project, [POWER], tag="LOW", set_pressure="15 psig", header_node="A")
    said = adopt(team.engineer, team.project, flare.pk, [low.pk], "0 %", fresh(flare).stamp)
    assert ("sized for them: LOW" in said, fresh(low).version) == (True, low.version)


def test_the_report(team, flare, as_user):
    flare = save_header(team.engineer, flare, {}, [PIPES[0] | {"name": "=1+<b>"}, PIPES[1]])
    client, address = as_user(team.viewer), [team.project.pk, flare.pk]
    text = " ".join(pdf_pages(client.post(reverse("header-pdf", args=address)).content))
    expected = ["Sizes the flare", "The header gives PSV-1", "=1+<b>", "Darcy friction factor", "No published network"]
    assert [words for words in expected if words not in text] == []
    book = load_workbook(BytesIO(client.post(reverse("header-xlsx", args=address)).content))
    titles, first = list(book["Pipes by event"].iter_rows(min_row=3, max_row=4))
    cells = {title.value: cell for title, cell in zip(titles, first, strict=True)}
    assert (cells["Pipe"].data_type, cells["Flow (lb/h)"].value) == ("s", pytest.approx(30900))


def test_the_api(team, flare):
    call, path = Caller(team.engineer, team.project), f"/headers/{flare.pk}"
    check = call("get", f"{path}/check")
    assert (check["stale"], check["result"]["tags"]["PSV-1"]["over_allowed"]) == (False, True)
    assert call("get", f"{path}/check?event=power failure&working=true")["result"]["pipes"]["Main"]["working"]
    assert fields_of(call("get", f"{path}/check?event=Flood", status=422)) == ["event"]
    looped = call("patch", path, {"version": 1, "pipes": [PIPES[0] | {"to": "B"}, PIPES[1]]}, 422)
    assert "form a loop" in looped["detail"]
    cure = call("get", f"{path}/cure")["cure"]
    assert cure["instead"] == {"PSV-1": "bellows"}
    pipes = [pipe | cure["pipes"].get(pipe["name"], {}) for pipe in call("get", path)["pipes"]]
    assert (call("patch", path, {"version": 1, "pipes": pipes})["version"], told(team)) == (2, set())
    call("patch", path, {"version": 1, "pipes": PIPES}, 409)
    adoption = {"tag_ids": [tag_of(team).pk], "margin": "5 %"}
    call("post", f"{path}/adopt", adoption | {"stamp": check["stamp"]}, 409)
    assert "5 % of margin: 1" in call("post", f"{path}/adopt", adoption | {"stamp": fresh(flare).stamp})["message"]


def test_whoever_changed_the_header_signs_none_of_its_tags_until_another_has(team, flare):
    tag = team.project.tags.get(tag="PSV-1")
    save_header(team.manager, flare, {"name": "Only renamed"})
    save_header(team.reviewer, fresh(flare), {}, resized("16 in"))
    revision = submit(team.engineer, fresh(tag))
    assert set(revision.editors) == {team.engineer.pk, team.reviewer.pk}
    workflow.approve(team.manager, revision, revision.digest)
    assert submit(team.engineer, edit_tag(team.engineer, tag, service="Later")).editors == [team.engineer.pk]
