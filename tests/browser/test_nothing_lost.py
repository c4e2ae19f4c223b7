"""The tag page when the sign-in expires, the connection drops, or answers come late."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from sizing.projects.saving import set_archived
from tests.browser.steps import press, sign_in, type_in
from tests.builders import PASSWORD, fresh, submit


@pytest.fixture
def editing(team, tag, page):
    return sign_in(page, team.engineer, tag.get_absolute_url())


def test_an_error_stands_beside_its_field_and_no_figure_is_shown(editing):
    type_in(editing, set_pressure="14 bar")
    expect(editing.locator("#set_pressure-error")).to_contain_text("gauge or absolute")
    expect(editing.locator("#required-area")).to_have_count(0)
    type_in(editing, set_pressure="14.5 barg")
    expect(editing.locator("#set_pressure-error")).to_be_empty()
    expect(editing.locator("[name=set_pressure-unit]")).to_have_value("barg")
    editing.select_option("[name=set_pressure-unit]", "kPag")
    expect(editing.locator("#set_pressure")).to_have_value("14.5")


def test_a_slow_result_never_overwrites_a_newer_one(editing):
    held = []

    def hold_the_first(route):
        if held:
            route.continue_()
        else:
            held.append((route, route.fetch()))

    editing.route("**/live/", hold_the_first)
    with editing.expect_request("**/live/"):
        type_in(editing, c0_flow="90000")
    type_in(editing, c0_flow="9000")
    expect(editing.locator("#selected-size")).to_have_text("H")
    held[0][0].fulfill(response=held[0][1])
    editing.wait_for_timeout(300)
    expect(editing.locator("#selected-size")).to_have_text("H")


def test_an_expired_sign_in_does_not_cost_the_form(team, tag, editing, browser_errors):
    press(editing, "Add a case")
    Session.objects.all().delete()
    type_in(editing, service="Typed late", c1_case="Second")
    expect(editing.locator("#live-problem")).to_contain_text("signed out")
    press(editing, "Save")
    editing.fill("[name=username]", team.engineer.username)
    editing.fill("[name=password]", PASSWORD)
    press(editing, "Sign in")
    press(editing, "Restore them")
    press(editing, "Save")
    assert (fresh(tag).service, tag.cases.last().case) == ("Typed late", "Second")
    editing.reload()
    expect(editing.get_by_text("Restore them")).to_have_count(0)
    assert all("401" in error for error in browser_errors)
    browser_errors.clear()


def test_a_dropped_connection_is_shown_retried_and_costs_nothing(tag, editing, browser_errors):
    editing.context.set_offline(True)
    type_in(editing, c0_flow="9000")
    expect(editing.locator("#live-problem")).to_contain_text("out of date")
    editing.context.set_offline(False)
    expect(editing.locator("#selected-size")).to_have_text("H", timeout=10_000)
    expect(editing.locator("#live-problem")).to_be_hidden()

    editing.context.set_offline(True)
    editing.get_by_role("button", name="Save", exact=True).click()
    editing.wait_for_url("chrome-error://**")
    editing.context.set_offline(False)
    editing.goto(tag.get_absolute_url())
    press(editing, "Restore them")
    press(editing, "Save")
    assert fresh(tag).selected_orifice == "H"
    assert browser_errors
    browser_errors.clear()


def test_typing_outlasts_the_archiving_of_its_tag_and_of_its_project(team, tag, editing, browser_errors):
    editing.on("dialog", lambda dialog: dialog.accept())
    type_in(editing, service="Typed late")
    set_archived(team.reviewer, tag, True)
    press(editing, "Save")
    expect(editing.locator("#conflict")).to_contain_text("It is now archived")
    press(editing, "Restore")
    press(editing, "Restore them")
    set_archived(team.manager, team.project, True)
    press(editing, "Save")
    expect(editing.get_by_text("This project is archived")).to_be_visible()
    set_archived(team.manager, team.project, False)
    editing.goto(tag.get_absolute_url())
    for button in ("Restore them", "Save", "Save"):  # the first save tells of the restoring
        press(editing, button)
    assert fresh(tag).service == "Typed late"
    assert all("403" in error for error in browser_errors)
    browser_errors.clear()


def test_a_double_click_sends_once(team, tag, page):
    revision = submit(team.engineer, tag)
    sign_in(page, team.reviewer, revision.get_absolute_url())
    page.get_by_label("New comment").fill("Only once")
    with page.expect_navigation():
        page.get_by_role("button", name="Add comment").evaluate("""(button) => {
            button.click();
            window.addEventListener("submit", (event) => (sessionStorage.second = event.defaultPrevented));
            button.click();
        }""")
    assert (page.evaluate("sessionStorage.second"), revision.comments.count()) == ("true", 1)
