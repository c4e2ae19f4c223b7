"""What the forms do while they are typed in, and when they are left."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import press, sign_in, type_in
from tests.builders import fresh, make_tag


@pytest.fixture
def editing(team, tag, page):
    return sign_in(page, team.engineer, tag.get_absolute_url())


def test_a_half_typed_unit_is_no_error_until_the_field_is_left(editing):
    editing.clock.install(time=0)
    editing.clock.pause_at(60)
    with editing.expect_request_finished():
        editing.fill("#set_pressure", "14.5 ba")
        editing.clock.run_for(200)
    editing.wait_for_timeout(200)
    expect(editing.locator("#set_pressure-error")).to_be_empty()
    editing.keyboard.press("Tab")
    expect(editing.locator("#set_pressure-error")).to_contain_text("is not a unit")


def test_a_typed_unit_moves_to_the_menu_which_the_keyboard_reaches(tag, editing):
    menu = editing.locator("[name=set_pressure-unit]")
    type_in(editing, set_pressure="1.45e1 bar(g)")
    expect(menu).to_have_value("barg")
    editing.keyboard.press("ArrowDown")
    expect(menu).to_be_focused()
    expect(editing.locator("#set_pressure")).to_have_value("1.45e1")
    press(editing, "Save")
    assert fresh(tag).set_pressure == "14.5 barg"


def test_the_fluid_field_says_what_its_name_was_taken_as(editing):
    notes = {
        "butane": "✓ n-Butane",
        "propnae": "Did you mean Propane",
        "LPG": "A blend",
        "Slop oil": "only a label: type its properties",
    }
    for name, note in notes.items():
        type_in(editing, c0_fluid=name)
        expect(editing.locator("#c0-fluid-note")).to_contain_text(note)


def test_nothing_leaves_unsaved_typing_without_asking(tag, editing):
    asked = []
    editing.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    editing.click("#service")
    type_in(editing, service="Typed")
    for name in ("Archive", "Copy", "Specification sheet"):
        with editing.expect_event("dialog"):
            editing.get_by_text(name, exact=True).click(no_wait_after=True)
    press(editing, "Save")
    assert (fresh(tag).service, fresh(tag).archived, asked) == ("Typed", False, ["beforeunload"] * 3)


def test_one_statement_answers_its_blank_causes(team, page):
    drum = make_tag(team.engineer, team.project, equipment="V-1").equipment
    sign_in(page, team.engineer, f"{drum.get_absolute_url()}scenarios/")
    page.fill("[name=reactor-reason]", "My own words")
    page.get_by_role("button", name="Nothing in it can react").click()
    press(page, "Save")
    assert dict(drum.scenario_entries.values_list("cause", "reason")) == {
        "reaction": "Nothing in it can react",
        "reactor": "My own words",
    }


@pytest.mark.parametrize("typed", ["5.9x10^3", "5.9 x 10^3 lb/h", "5.9X10³ lb/h"])
def test_a_power_of_ten_is_not_dropped_with_the_unit(tag, editing, typed):
    with editing.expect_response("**/live/"):
        editing.fill("#c0-flow", typed)
    editing.keyboard.press("Tab")
    editing.select_option("[name=c0-flow-unit]", "kg/h")
    press(editing, "Save")
    assert tag.cases.get().flow == "5900 kg/h"
