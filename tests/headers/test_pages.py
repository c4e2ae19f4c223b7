"""Typing, importing and curing a header. Nothing typed is lost, and nothing is saved unasked."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from sizing.entries.drafts import CaseDraft, Draft
from sizing.headers import adopting
from sizing.headers.pipe_list import read_pipes, write_pipes
from sizing.headers.saving import save_header
from sizing.headers.views import cures, pipes
from sizing.lists import FileRefused
from sizing.tags.saving import save_tag
from tests.builders import fresh, make_tag, run_jobs
from tests.headers.support import PIPES, POWER, as_form, resized, told


@pytest.fixture
def client(team, as_user):
    return as_user(team.engineer)


def at(header, page):
    return reverse(f"header-{page}", args=[header.project_id, header.pk])


def hidden(response):
    return {name: response.context[name] for name in ("version", "base")}


def test_every_view_of_the_results(flare, client):
    for event in ("", "Power failure", "PSV-1 alone: Power failure", "No such"):
        profile, working = (
            client.get(flare.get_absolute_url(), {"event": event} | more).text
            for more in ({"tag": "PSV-1"}, {"pipe": "Main"})
        )
        assert "Pressure from PSV-1 to the outlet" in profile
        assert "Darcy friction factor" in working
        assert ("The header gives PSV-1" in profile) == ("alone" not in event)


def test_the_effect_is_shown_before_saving_and_a_bare_number_takes_the_columns_unit(team, flare, client):
    form = as_form([PIPES[0] | {"size": "DN300", "length": "300"}, {}, PIPES[1]], version=1)
    assert "Every pipe and valve would pass" in client.post(at(flare, "pipes"), form | {"action": "preview"}).text
    assert fresh(flare).pipes == PIPES
    assert client.post(at(flare, "pipes"), form).status_code == 302
    assert fresh(flare).pipes == resized("12 in")


@pytest.mark.parametrize(("cell", "words"), [({"length": "long"}, "Row 2, Length"), ({"to": "Q"}, "a loose node")])
def test_a_fault_is_named_and_the_typing_kept(flare, client, cell, words):
    page = client.post(at(flare, "pipes"), as_form([PIPES[0], PIPES[1] | cell], version=1)).text
    assert (words in page, f'value="{next(iter(cell.values()))}"' in page, fresh(flare).version) == (True, True, 1)


def test_a_stale_form_takes_in_the_other_change(team, flare, client):
    opened = hidden(client.get(at(flare, "pipes")))
    spur = {"name": "Spur", "from": "C", "to": "B", "size": "4 in", "length": "9 ft"}
    save_header(
        team.reviewer, flare, {"method": "adiabatic"}, [PIPES[0] | {"length": "400 ft", "size": "8 in"}, PIPES[1], spur]
    )
    response = client.post(at(flare, "pipes"), as_form(resized("12 in"), **opened))
    rows = [{name: text for name, _, text, _ in row if text} for row in response.context["table"]["rows"][:3]]
    assert rows == [PIPES[0] | {"length": "400 ft", "size": "12 in"}, PIPES[1], spur]
    assert (response.context["conflict"]["clashes"], fresh(flare).version) == (["Main: Size"], 2)


@pytest.mark.parametrize("most", [400, 1])
def test_an_import_fills_the_table_and_saves_nothing(flare, client, monkeypatch, most):
    monkeypatch.setattr(pipes, "MOST_TYPED", most)
    file = SimpleUploadedFile("pipes.xlsx", write_pipes(resized("12 in")))
    response = client.post(at(flare, "pipes"), as_form([], version=1, action="import", file=file))
    assert ("Every pipe and valve would pass" in response.text, fresh(flare).pipes) == (True, PIPES)
    if carried := response.context["table"].get("carried"):
        client.post(at(flare, "pipes"), as_form([], version=1, carried=carried))
        assert fresh(flare).pipes == resized("12 in")
    assert bool(carried) == (most == 1)


@pytest.mark.parametrize(
    "text",
    [
        "Pipe,From,To,Size,Length (m)\nMain,A,outlet,12,150.5\n",
        "Flare header\n\nLine No;From node;To node;DN;Length [m];Remarks\nMain;A;outlet;300;150,5;new\n;;;;;end\n",
        'name\tfrom\tto\tNPS\tLength\n\t\t\tin\tm\n Main \tA\toutlet\t12"\t150.5\n',
        '[{"name": "Main", "from": "A", "to": "outlet", "size": "12 in", "schedule": 40, "length": "150.5 m"}]',
    ],
)
def test_pipes_as_people_save_them(text):
    assert read_pipes(text).rows == [
        {"name": "Main", "from": "A", "to": "outlet", "size": "12 in", "length": "150.5 m"}
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Pipe,From,To,Size,Length\nMain,A,outlet,12,150\n", "Row 2, Length"),
        ("Pipe,From,To,Length (furlong)\nMain,A,outlet,2\n", "unit that is not known"),
        ("From,To,Length (m),Length (ft)\nA,outlet,1,3\n", "Two columns"),
        ("From,To,Size,Length (m)\nA,outlet,12,150,5\n", "more cells"),
        ("Tag,Flow\nPSV-1,3\n", "No table of pipes"),
    ],
)
def test_a_doubtful_table_is_refused(text, words):
    with pytest.raises(FileRefused, match=words):
        read_pipes(text)


def test_an_edited_event_still_gathers_and_a_lost_case_is_told(team, flare, client):
    second = team.project.tags.get(tag="PSV-2")
    address, control = f"{at(flare, 'events')}?event=Power+failure", f"t{second.pk}"
    form = {control: "", f"{control}-was": "Power failure", "version": 1}
    assert "Someone else changed" in client.post(address, form | {"version": 0}).text
    client.post(address, form)
    assert (fresh(flare).events, told(team)) == ([{"name": "Power failure", "cases": {"PSV-2": ""}}], set())
    make_tag(team.engineer, team.project, [POWER], tag="PSV-3", header_node="A")
    assert fresh(flare).outcome["totals"][0]["tag_count"] == 2
    client.post(address, {"action": "remove", "version": 2})
    assert fresh(flare).outcome["totals"][0]["tag_count"] == 3
    client.post(at(flare, "events"), {"name": "Air failure", control: "Power failure", "version": 3})
    save_tag(team.engineer, team.project, Draft(Draft.of(second).values, [CaseDraft(POWER)]), second)
    message = fresh(flare).outcome["findings"][0]["message"]
    assert "Air failure names the case “Power failure (archived)” of PSV-2" in message


@pytest.mark.parametrize("as_job", [False, True])
def test_the_cure_is_shown_and_then_accepted(team, flare, client, monkeypatch, as_job):
    address = at(flare, "cure")
    if as_job:
        monkeypatch.setattr(cures, "CURED_AT_ONCE", 0)
        client.post(address, {"action": "propose"})
        address = run_jobs().link
    page = client.get(address).text
    assert ("A bellows valve would do for" in page, "would pass" in page, fresh(flare).pipes) == (True, True, PIPES)
    client.post(address, {"action": "accept", "stamp": "an older one"})
    assert fresh(flare).pipes == PIPES
    client.post(address, {"action": "accept", "stamp": flare.stamp})
    assert (fresh(flare).version, told(team)) == (2, set())


@pytest.mark.parametrize("at_once", [50, 0])
def test_one_action_adopts_for_the_ticked_tags(team, flare, client, monkeypatch, at_once):
    monkeypatch.setattr(adopting, "ADOPTED_AT_ONCE", at_once)
    ticked = [row["id"] for row in client.get(at(flare, "adopt")).context["rows"] if row["chosen"]]
    form = {"action": "adopt", "tags": ticked, "stamp": flare.stamp}
    assert "must lie between" in client.post(at(flare, "adopt"), form | {"margin": "-3"}).text
    client.post(at(flare, "adopt"), form | {"margin": "15"})
    run_jobs()
    assert (told(team), team.project.tags.get(tag="PSV-2").version) == ({"header-valve-limit"}, 1)
