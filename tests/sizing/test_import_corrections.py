"""Refused cells are corrected on the preview, and workbooks of several sheets come in as one list."""

import pytest
from django.urls import reverse

from sizing.lists.importing.survey import Survey
from sizing.models import Tag
from tests.lists.files import HARD, book_of, saved
from tests.sizing.forms import controls
from tests.sizing.importing import answer, confirm, latest, send

TOP = "tag,set_pressure [barg],Type,flow [kg/h]\n"
LIST = TOP + "PSV-1,7/8,Safety,100\nPSV-2,10,Safety,100\nPSV-3,10,Safety,<b>TBD</b>\n"


@pytest.fixture
def client(team, as_user):
    return as_user(team.engineer)


def fixes():
    return {fix.text: fix for fix in Survey.from_json(latest().survey).fixes}


def correct(client, *typed):
    data = {box.control: text for box, text in typed} | {"anyway": "1"}
    return client.post(latest().get_absolute_url(), data, follow=True)


def test_cells_are_corrected_singly_or_by_their_text(team, client):
    send(client, team.project, LIST)
    page = answer(client)
    assert ("Cells to correct" in page.text, "<b>TBD" in page.text) == (True, False)
    found = fixes()
    assert [(text, fix.count) for text, fix in found.items()] == [("Safety", 3), ("7/8", 1), ("<b>TBD</b>", 1)]
    page = correct(
        client,
        (found["Safety"].shared, "bellows"),
        (found["Safety"].cells[1], "pilot"),
        (found["7/8"].main, "116 psig"),
        (found["<b>TBD</b>"].main, "-"),
    )
    assert page.context["counts"] == {"new": 3, "incomplete": 3}
    confirm(client)
    stored = [(tag.set_pressure, tag.device, tag.cases.get().flow) for tag in Tag.objects.order_by("tag")]
    assert stored == [("116 psig", "bellows", "100 kg/h"), ("10 barg", "pilot", "100 kg/h"), ("10 barg", "bellows", "")]


def test_a_correction_can_be_mended_and_taken_back(team, client):
    send(client, team.project, TOP + "PSV-1,10,,TBD\n")
    answer(client)
    correct(client, (fixes()["TBD"].main, "2,675"))
    assert ("could be 2675" in fixes()["TBD"].message, fixes()["TBD"].main.typed) == (True, "2,675")
    seen = latest().digest
    assert "error" not in correct(client, (fixes()["TBD"].main, "2675")).context["counts"]
    assert "Nothing was imported" in confirm(client, seen=seen).text
    assert correct(client, (fixes()["TBD"].main, "")).context["counts"] == {"error": 1}


def test_a_correction_is_not_remembered_for_the_next_file(team, client):
    for _ in range(2):
        send(client, team.project, TOP + "PSV-1,TBD,,\nPSV-2,TBD,,\n")
        assert answer(client).context["counts"] == {"error": 2}
        correct(client, (fixes()["TBD"].shared, "5"))
        confirm(client)


def test_rows_that_disagree_or_lack_a_tag_are_corrected_too(team, client):
    send(client, team.project, "tag,case,set_pressure [barg]\nPSV-1,A,10\nPSV-1,B,11\n,C,12\n")
    answer(client)
    assert (fixes()[""].shared, fixes()["11"].cells[0].label) == (None, "C3, PSV-1")
    assert correct(client, (fixes()["11"].main, "10"), (fixes()[""].main, "PSV-2")).context["counts"]["new"] == 2


def test_a_cell_of_a_datasheet_is_named_by_its_sheet(team, client):
    sheets = {f"PSV-{n}": [["Tag", f"PSV-{n}"], ["Service", "Drum"], ["Set pressure", "HOLD", "barg"]] for n in (1, 2)}
    send(client, team.project, saved(book_of(sheets)))
    assert "Sheet “PSV-2”, Set pressure" in answer(client).text
    first, second = fixes()["HOLD"].cells
    assert second.label == "PSV-2!B3, PSV-2"
    correct(client, (first, "4"), (second, "5"))
    confirm(client)
    assert list(Tag.objects.order_by("tag").values_list("set_pressure", flat=True)) == ["4 barg", "5 barg"]


@pytest.mark.parametrize("name", ["one-sheet-per-tag.xlsx", "ask-second-sheet-dropped.xlsx", "html-table.xls"])
def test_the_page_as_it_is_offered_takes_the_whole_file(team, client, name):
    page = send(client, team.project, (HARD / name).read_bytes(), name)
    offered = {"sheet": page.context["survey"].sheet_choice, "skipping": "1"}
    assert client.post(latest().get_absolute_url(), offered, follow=True).context["counts"] == {"new": 5}


def test_a_sheet_can_be_left_out(team, client):
    rows = [["tag", "set_pressure [barg]"], ["PSV-1", 5]]
    sheets = {"Old": rows, "North": rows, "South": [rows[0], ["PSV-2", 6]]}
    page = send(client, team.project, saved(book_of(sheets)))
    control = page.context["form"].sheet_ticks()[0][0]
    page = client.post(latest().get_absolute_url(), {"skipping": "1", control: "on"}, follow=True)
    assert (page.context["counts"]["new"], "“Old” was not read" in page.text) == (2, True)


def test_a_scale_is_asked_for(team, client):
    page = send(client, team.project, "All flows in thousands\n" + TOP + "PSV-1,10,,2.5\n")
    assert "Multiplied by 1000" in page.text
    answer(client, scale={"flow [kg/h]": "1000"})
    confirm(client)
    assert Tag.objects.get().cases.get().flow == "2500 kg/h"


def test_a_register_with_no_loads_comes_in_with_its_sizes(team, client):
    register = 'Item No.,Set (barg),Size,Orifice,Type,Last test\nPSV-1,10,"3""x4""",K,Bellows,2019\nPSV-2,5,1.5G3,,,\n'
    client.post(reverse("import", args=[team.project.pk]), {"pasted": register})
    assert answer(client).context["counts"] == {"new": 2, "incomplete": 2}
    confirm(client)
    sizes = Tag.objects.order_by("tag").values_list("inlet_size", "orifice", "outlet_size")
    assert list(sizes) == [("3 in", "K", "4 in"), ("1.5 in", "G", "3 in")]


def test_another_spelling_of_a_tag_updates_it(team, tag, client):
    send(client, team.project, "tag,service\nPSV 1,Renamed\n")
    answer(client)
    confirm(client)
    assert list(Tag.objects.values_list("tag", "service")) == [("PSV-1", "Renamed")]


def test_an_older_preview_takes_back_nobodys_correction(team, client, as_user):
    send(client, team.project, TOP + "PSV-1,10,,TBD\nPSV-2,10,,later\n")
    answer(client)
    first, second = fixes()["TBD"].main, fixes()["later"].main
    older = controls(correct(client, (first, "600")))
    correct(as_user(team.reviewer), (first, "6000"))
    page = client.post(latest().get_absolute_url(), older | {second.control: "5"}, follow=True)
    assert "Only what you changed on it" in page.text
    confirm(client)
    assert [tag.cases.get().flow for tag in Tag.objects.order_by("tag")] == ["6000 kg/h", "5 kg/h"]


def test_an_older_page_of_columns_takes_back_nobodys_answer(team, client, as_user):
    send(client, team.project, "tag,set_pressure,flow,service\nPSV-1,10,100,Drum\n")
    address, keys = latest().get_absolute_url(), {c.header: c.key for c in Survey.from_json(latest().survey).columns}
    older = controls(client.get(address))
    as_user(team.reviewer).post(address, older | {f"unit-{keys['flow']}": "t/h", f"field-{keys['service']}": "pid"})
    client.post(address, older | {f"unit-{keys['set_pressure']}": "barg"})
    confirm(client)
    tag = Tag.objects.get()
    assert (tag.set_pressure, tag.cases.get().flow, tag.pid) == ("10 barg", "100 t/h", "Drum")


def test_the_page_says_that_a_margin_is_not_applied(team, client):
    send(client, team.project, "tag,flow [kg/h],Design margin (%)\nPSV-1,100,10\n")
    assert "is not applied to the flow" in client.get(latest().get_absolute_url()).text


def test_going_back_to_the_page_of_columns_takes_back_ones_own_answer(team, client):
    send(client, team.project, "tag,set_pressure [barg],service\nPSV-1,10,Drum\n")
    address, key = latest().get_absolute_url(), Survey.from_json(latest().survey).columns[2].key
    first = controls(client.get(address))
    client.post(address, first | {f"field-{key}": "ignore"})
    client.post(address, first)
    confirm(client)
    assert Tag.objects.get().service == "Drum"
