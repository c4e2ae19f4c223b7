"""Review and procurement pages that are sent after somebody else has changed what they show."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from datasheets.procurement.offers import choose_offer, withdraw_offer
from datasheets.procurement.rates import rates_of, save_rates
from datasheets.review import comments, workflow
from sizing.projects.saving import save_record, set_archived
from sizing.writes import Conflict, NotAllowed
from tests.builders import edit_tag, fresh, issue, submit
from tests.datasheets.bidding import GOOD, make_offer, make_vendor
from tests.sizing.forms import controls


@pytest.fixture
def client(team, as_user):
    return as_user(team.engineer)


@pytest.fixture
def offer(team, tag):
    issue(team, tag)
    return make_offer(team, tag, make_vendor(team))


def test_a_checkers_comment_reaches_the_approver(team, tag, as_user):
    save_record(team.manager, team.project, {"requires_checker": "yes"})
    revision = submit(team.engineer, tag)
    typed = {"action": "check", "digest": revision.digest, "comment": "Flow not verified"}
    as_user(team.reviewer).post(reverse("decide", args=[team.project.pk, revision.pk]), typed)
    assert (fresh(revision).checked_by, comments.open_comments(tag).get().text) == (team.reviewer, "Flow not verified")
    with pytest.raises(NotAllowed, match="1 comment is still open"):
        workflow.approve(team.manager, revision, revision.digest)


def test_no_answer_is_resolved_unread(team, tag, as_user):
    revision = submit(team.engineer, tag)
    thread = comments.add_comment(team.reviewer, revision, "", "Is the flow right?")
    comments.answer(team.engineer, thread, "No")
    address = reverse("answer-comment", args=[team.project.pk, revision.pk, thread.pk])
    assert "answered meanwhile" in as_user(team.reviewer).post(address, {"resolve": "", "answers": 0}).text
    comments.resolve(team.reviewer, thread)
    comments.answer(team.engineer, thread, "It is twice that")
    assert list(comments.open_comments(tag)) == [thread]


def test_a_bulk_submit_sends_only_the_labels_that_it_showed(team, tag, client):
    address = reverse("submit-many", args=[team.project.pk]) + "?all=1"
    opened = controls(client.get(address))
    issue(team, tag, purpose="enquiry")
    assert "changed after the page was opened" in client.post(address, opened).text
    assert tag.revisions.count() == 1


def test_a_blank_revision_on_an_offer_is_the_one_that_its_form_named(team, tag, client):
    issue(team, tag)
    address = reverse("new-offer", args=[team.project.pk, tag.pk, make_vendor(team).pk])
    opened = controls(client.get(address))
    issue(team, edit_tag(team.engineer, tag, {"flow": "6000 lb/h"}))
    client.post(address, opened | GOOD)
    assert tag.offers.get().quoted_label == "A"


def test_an_offer_that_was_withdrawn_under_its_form_says_so(team, offer, client):
    opened = controls(client.get(offer.get_absolute_url()))
    withdraw_offer(team.reviewer, offer)
    assert "is withdrawn. Enter a new one" in client.post(offer.get_absolute_url(), opened).text


def test_an_older_page_takes_no_tag_from_another_agent_for_the_same_valve(team, tag, offer):
    second, third = (make_offer(team, tag, make_vendor(team, name)) for name in ("Agent B", "Agent C"))
    seen = choose_offer(team.engineer, offer).version
    choose_offer(team.reviewer, second, tag_version=seen)
    with pytest.raises(Conflict):
        choose_offer(team.engineer, third, tag_version=seen)


def test_an_archived_vendor_is_not_chosen(team, offer):
    set_archived(team.engineer, offer.vendor, True)
    with pytest.raises(NotAllowed, match="Vendor A is archived"):
        choose_offer(team.engineer, offer)


def test_two_people_each_keep_the_rate_that_they_typed(team, tag, offer, client):
    for currency in ("EUR", "GBP"):
        make_offer(team, tag, make_vendor(team, currency), GOOD | {"currency": currency})
    address = reverse("tabulation", args=[team.project.pk])
    opened = controls(client.get(address))
    save_rates(team.reviewer, team.project, "EUR", {"USD": "0.9"}, 0)
    client.post(address, controls(client.post(address, opened | {"GBP": "1.2"})))
    assert rates_of(team.project).values == {"USD": "0.9", "GBP": "1.2"}


def test_a_file_for_a_tag_that_was_archived_is_refused_in_words(team, tag, client):
    set_archived(team.reviewer, tag, True)
    file = SimpleUploadedFile("run.txt", b"A printout")
    assert (
        "Not attached" in client.post(reverse("tag-attachments", args=[team.project.pk, tag.pk]), {"file": file}).text
    )
