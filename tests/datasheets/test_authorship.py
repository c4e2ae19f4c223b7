"""Nobody signs a revision that freezes something they wrote, however it got there."""

from importlib import import_module
from io import BytesIO

import pytest
from django.apps import apps

from datasheets.archive.exporting import write_archive
from datasheets.archive.importing import import_archive
from datasheets.procurement.offers import choose_offer, save_offer
from datasheets.review import workflow
from datasheets.review.bulk_submit import submit_many, verdicts
from datasheets.review.going_back import take_inputs_of
from datasheets.review.queue import queue_of
from sizing.entries.drafts import CaseDraft, Draft
from sizing.equipment.checklist import Answer, answer_causes
from sizing.jobs import no_progress
from sizing.lists.importing.steps import advance
from sizing.lists.importing.uploads import receive
from sizing.models import Equipment, Project, ProjectFluid, ProjectSeries, Role, ScenarioEntry
from sizing.projects import saving
from sizing.projects.members import set_role
from sizing.projects.saving import create_project, save_record
from sizing.tags.copying import Copy, copy_tag
from sizing.tags.saving import save_tag, share_mawp
from sizing.writes import NotAllowed
from tests.builders import GAS_CASE, SERIES, edit_tag, fresh, issue, make_tag, submit
from tests.datasheets.bidding import GOOD, make_offer, make_vendor
from tests.sizing.importing import GAS, HEADER

FLUID = {"name": "Off-gas", "molecular_weight": "19", "k": "1.27", "z": "1"}
OFF_GAS = {"fluid": "Off-gas", "phase": "gas", "flow": "5900 lb/h", "temperature": "120 degF"}
FIRE = {"scenario": "fire_wetted", "fluid": "propane"}
DRUM = {"vessel_shape": "horizontal", "vessel_diameter": "2 m", "vessel_length": "6 m", "liquid_level": "1 m"}


def equipment(user, project, **values):
    return save_record(user, Equipment(project=project), {"name": "V-1"} | values)


def barred(team, tag):
    revision = submit(team.engineer, tag)
    workflow.withdraw(team.engineer, revision)
    return {user.username for user in (team.reviewer, team.manager) if workflow.conflict_of_interest(revision, user)}


def test_equipment_written_before_the_tag_used_it(team):
    equipment(team.reviewer, team.project, mawp="210 psig")
    revision = submit(team.engineer, make_tag(team.engineer, team.project, equipment="V-1"))
    with pytest.raises(NotAllowed, match="someone else must sign"):
        workflow.approve(team.reviewer, revision, revision.digest)
    assert (list(queue_of(team.reviewer)), list(queue_of(team.manager))) == ([], [revision])


def test_only_values_that_the_revision_holds_count(team):
    drum = equipment(team.reviewer, team.project, description="Drum", mawp="300 psig", **DRUM)
    assert barred(team, make_tag(team.engineer, team.project, equipment="V-1", mawp="210 psig")) == set()
    fire = make_tag(team.engineer, team.project, [FIRE], tag="PSV-2", equipment="V-1", mawp="210 psig")
    assert barred(team, fire) == {"reviewer"}
    save_record(team.manager, drum, {"mawp": ""})
    assert barred(team, make_tag(team.engineer, team.project, tag="PSV-3", equipment="V-1")) == {"manager"}


def test_a_value_is_its_authors_until_another_has_approved_it(team):
    drum = equipment(team.reviewer, team.project, mawp="210 psig")
    tag = make_tag(team.engineer, team.project, equipment="V-1")
    revision = submit(team.engineer, tag)
    workflow.approve(team.manager, revision, revision.digest)
    assert barred(team, edit_tag(team.engineer, tag, service="Later")) == set()
    save_record(team.reviewer, drum, {"mawp": "220 psig"})
    assert barred(team, tag) == {"reviewer"}


def test_a_project_fluid_keeps_its_author_even_in_a_copy_of_the_project(team):
    save_record(team.reviewer, ProjectFluid(project=team.project), FLUID)
    assert barred(team, make_tag(team.engineer, team.project, [OFF_GAS])) == {"reviewer"}
    assert barred(team, make_tag(team.engineer, team.project, [OFF_GAS | GAS_CASE], tag="PSV-2")) == set()
    copy = create_project(team.engineer, {"name": "Copy"}, like=team.project)
    assert barred(team, make_tag(team.engineer, copy, [OFF_GAS])) == {"reviewer"}


def test_checklist_answers(team):
    tag = make_tag(team.engineer, team.project, equipment="V-1")
    answer_causes(team.manager, tag.equipment, {"closed_outlet": Answer(None, "Outweighed by the sized case")})
    assert barred(team, tag) == set()
    answer_causes(team.reviewer, tag.equipment, {"fire": Answer(None, "Nothing flammable nearby")})
    answer_causes(team.manager, tag.equipment, {"power": Answer(tag.cases.get().pk, "")})
    assert barred(team, tag) == {"reviewer", "manager"}


@pytest.mark.parametrize("approved_before", [False, True])
def test_a_reason_that_a_bulk_submit_reuses(team, approved_before):
    tag = make_tag(team.engineer, team.project, operating_pressure="205 psig")
    first = submit(team.reviewer, tag)
    assert first.snapshot["reasons"]
    workflow.approve(team.manager, first, first.digest) if approved_before else workflow.withdraw(team.engineer, first)
    edit_tag(team.engineer, tag, service="Later")
    orders = [verdict.order for verdict in verdicts(team.project.tags.all(), "review")]
    submit_many(team.engineer, team.project, orders, "review", "")
    assert team.reviewer.pk in tag.revisions.get(state="submitted").editors


@pytest.mark.parametrize(("reason", "counts"), [("accepted for this test!", True), ("It has a soft seat", False)])
def test_a_reason_stays_its_authors_until_it_is_replaced(team, reason, counts):
    tag = make_tag(team.engineer, team.project, operating_pressure="205 psig")
    first = workflow.withdraw(team.engineer, submit(team.reviewer, tag))
    second = submit(team.engineer, tag, reasons=dict.fromkeys(first.snapshot["reasons"], reason))
    assert (team.reviewer.pk in second.editors) == counts


def test_a_site_pressure_that_its_job_has_not_applied_yet(team, tag, monkeypatch):
    monkeypatch.setattr(saving, "RESIZED_AT_ONCE", 0)
    save_record(team.manager, team.project, {"atmospheric_pressure": "12.2 psia", "client": "Another"})
    assert fresh(tag).editors == [team.engineer.pk]
    assert barred(team, tag) == {"manager"}


@pytest.mark.parametrize("part", range(3))
def test_an_upload_counts_for_whoever_sent_answered_or_confirmed_it(team, part):
    sender, answerer, confirmer = (team.reviewer if place == part else team.engineer for place in range(3))
    upload = receive(sender, team.project, "list.csv", f"{HEADER}\nPSV-1,,{GAS}".encode())
    for step in ("read", "preview"):
        advance(answerer, team.project, upload, step)
    advance(confirmer, team.project, upload, "import", seen=upload.digest, leave_out=False)
    assert barred(team, team.project.tags.get()) == {"reviewer"}


def test_an_offer_counts_for_whoever_typed_its_device_but_not_its_price(team, tag):
    issue(team, tag)
    offer = make_offer(team, tag, make_vendor(team), GOOD)
    offer = save_offer(team.reviewer, offer, offer.inputs() | {"model_number": "Another"})
    choose_offer(team.engineer, save_offer(team.manager, offer, offer.inputs() | {"price": "9", "currency": "EUR"}))
    assert barred(team, tag) == {"reviewer"}


def test_whoever_imports_an_archive_has_written_all_of_it(team):
    equipment(team.engineer, team.project, mawp="210 psig")
    write_archive(team.project, packed := BytesIO(), no_progress)
    project = import_archive(team.reviewer, packed, "unit.zip")
    set_role(team.reviewer, project, team.engineer, Role.ENGINEER)
    assert barred(team, make_tag(team.engineer, project, equipment="V-1")) == {"reviewer"}


def test_an_upgrade_finds_the_authors_in_the_log(team):
    drum = equipment(team.reviewer, team.project, mawp="210 psig")
    answer_causes(team.engineer, drum, {"fire": Answer(None, "Buried")})
    save_record(team.manager, drum, {"name": "V-1A", "description": "Drum"})
    save_record(team.manager, team.project, {"atmospheric_pressure": "12.2 psia"})
    fluid = save_record(team.engineer, ProjectFluid(project=team.project), FLUID)
    for model in (Project, Equipment, ProjectFluid):
        model.objects.update(authors={})
    ScenarioEntry.objects.update(authors=[])
    import_module("sizing.migrations.0007_authors_from_the_log").find_authors(apps, None)
    assert (fresh(drum).authors["mawp"], fresh(fluid).authors["k"]) == ([team.reviewer.pk], [team.engineer.pk])
    assert drum.scenario_entries.get().authors == [team.engineer.pk]
    assert fresh(team.project).authors == {"atmospheric_pressure": [team.manager.pk]}


def test_a_copy_keeps_those_whom_only_an_earlier_revision_names(team):
    upload = receive(team.reviewer, team.project, "list.csv", f"{HEADER}\nPSV-1,,{GAS}".encode())
    for step in ("read", "preview"):
        advance(team.reviewer, team.project, upload, step)
    advance(team.engineer, team.project, upload, "import", seen=upload.digest, leave_out=False)
    tag = team.project.tags.get()
    assert barred(team, tag) == {"reviewer"}
    [copy] = copy_tag(team.engineer, fresh(tag), None, [Copy("PSV-2")])
    assert barred(team, copy) == {"reviewer"}


def test_a_self_issue_is_no_review(team):
    save_record(team.manager, team.project, {"allows_self_issue": "yes"})
    equipment(team.manager, team.project, mawp="210 psig")
    tag = make_tag(team.reviewer, team.project, equipment="V-1")
    alone = submit(team.reviewer, tag)
    workflow.issue_alone(team.reviewer, alone, alone.digest)
    assert barred(team, fresh(tag)) == {"reviewer", "manager"}


def test_a_change_to_one_size_leaves_the_others_their_author(team):
    series = save_record(team.reviewer, ProjectSeries(project=team.project), SERIES)
    assert series.authors["sizes"] == [team.reviewer.pk]
    series = save_record(team.engineer, series, {"sizes": SERIES["sizes"].replace("0.9 in2", "0.91 in2")})
    assert set(series.authors["sizes"]) == {team.reviewer.pk, team.engineer.pk}
    series = save_record(team.engineer, series, {"sizes": "J: area 1.4 in2, gas 0.8, liquid 0.6"})
    assert series.authors["sizes"] == [team.engineer.pk]


def test_an_equal_mawp_that_is_moved_to_the_equipment_leaves_it_its_author(team):
    equipment(team.reviewer, team.project, mawp="210 psig")
    tag = make_tag(team.engineer, team.project, equipment="V-1")
    share_mawp(team.engineer, make_tag(team.engineer, team.project, tag="PSV-2", equipment="V-1", mawp="210 psig"))
    assert barred(team, tag) == {"reviewer"}


@pytest.mark.parametrize(("reason", "left"), [("Nothing flammable within 30 m.", {"reviewer"}), ("Buried", set())])
def test_a_checklist_reason_stays_its_authors_until_it_is_replaced(team, reason, left):
    tag = make_tag(team.engineer, team.project, equipment="V-1")
    answer_causes(team.reviewer, tag.equipment, {"fire": Answer(None, "Nothing flammable within 30 m")})
    assert barred(team, tag) == {"reviewer"}
    answer_causes(team.engineer, tag.equipment, {"fire": Answer(None, reason)})
    assert barred(team, tag) == left


def test_the_tags_own_data_stay_their_authors_through_any_number_of_withdrawals(team, tag):
    edit_tag(team.reviewer, tag, service="Theirs")
    assert [barred(team, fresh(tag)) for _ in range(3)] == [{"reviewer"}] * 3


def test_going_back_to_a_self_issued_revision_brings_back_its_authors(team, tag):
    save_record(team.manager, team.project, {"allows_self_issue": "yes"})
    alone = submit(team.reviewer, edit_tag(team.reviewer, tag, {"flow": "3000 lb/h"}))
    alone = workflow.issue_alone(team.reviewer, alone, alone.digest)
    later = submit(team.engineer, edit_tag(team.engineer, tag, {"flow": "5900 lb/h"}))
    workflow.approve(team.manager, later, later.digest)
    take_inputs_of(team.engineer, alone, fresh(tag).version)
    assert barred(team, fresh(tag)) == {"reviewer"}


def test_an_edit_to_an_archived_case_counts(team, tag):
    draft = Draft.of(tag)
    draft.cases.append(CaseDraft(GAS_CASE | {"flow": "9000 lb/h"}, archived=True))
    assert barred(team, save_tag(team.reviewer, team.project, draft, tag)) == {"reviewer"}
