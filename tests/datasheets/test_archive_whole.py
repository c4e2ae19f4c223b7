"""An archive holds the whole project, and one that was made long ago still opens."""

import hashlib
import json

import pytest
from django.apps import apps

from datasheets.archive.records import marked
from datasheets.procurement.rates import rates_of
from datasheets.review.recheck import differences_today
from sizing.models import Project
from tests.builders import pdf_pages
from tests.datasheets.archives import FORMAT_1, add_the_rest, exported, fill_project, imported, members_of, pages_of

# For each model: its way to the project, and the columns that come back, besides its inputs and `archived`.
# Where a column names another record, the part after "__" is how that is recognised.
ARCHIVED = {
    "Project": ("pk", "logo__content"),
    "Equipment": ("project", ""),
    "ProjectFluid": ("project", ""),
    "ProjectSeries": ("project", ""),
    "MaterialPreset": ("project", ""),
    "Header": ("project", "pipes events outcome__tags outcome__findings"),
    "Vendor": ("project", ""),
    "ScenarioEntry": ("equipment__project", "equipment__name cause case__position reason"),
    "Tag": (
        "project",
        """equipment__name reasons status review_state approved_label approved_fingerprint fingerprint result problems
        engine_version sort_key search_text governing_case set_pressure_kpag required_area_mm2 selected_area_mm2
        utilisation_percent selected_orifice selection error_count warning_count header_findings""",
    ),
    "Case": ("tag__project", "tag__tag position"),
    "Change": ("project", "tag__tag user_name at action subject details"),
    "Revision": (
        "project",
        """tag__tag label purpose description state snapshot fingerprint needs_check warning_count selection
        submitted_name submitted_at checked_name checked_at decided_name decided_at decision_comment pdf pdf_sha256
        self_issued""",
    ),
    "Comment": ("revision__project", "revision__label parent__text line text author_name at resolved_name resolved_at"),
    "Package": (
        "project",
        "number title note revisions__label created_name created_at pdf__content bid_form__content "
        "vendor_documents specifications__name",
    ),
    "Attachment": (
        "project",
        "tag__tag equipment__name name description size sha256 file__content added_name added_at frozen removed",
    ),
    "ExchangeRates": ("project", "base rates"),
    "Transmittal": ("package__project", "package__number vendor__name sent_on recorded_name"),
    "Offer": ("project", "tag__tag vendor__name chosen_version"),
}
LEFT_OUT_MODELS = {
    "Membership": "people become names",
    "Notice": "a person's own",
    "Job": "passing work",
    "StoredFile": "comes with the project or package that names it; the rest are the files of jobs",
    "Restriction": "the site's own",
    "Upload": "a spreadsheet on its way in",
    "PreviewLine": "a spreadsheet on its way in",
    **dict.fromkeys(("ArchiveFile", "ArchivePart", "ArchiveImport"), "archives themselves"),
}
LEFT_OUT_EVERYWHERE = {"id", "project", "version", "updated_at"}
OF_THIS_SITE = {"authors", "own_editors", "former_names"}  # its user ids, and what its people may still type
LEFT_OUT_COLUMNS = {
    "Project": {"import_answers", "imported_from"},  # how this site's spreadsheets look; set by the import
    "Tag": {"editors", "approval_imported", "equipment_name", "upgrade_note"},  # user ids; set by the import
    "Header": {"stamp", "meanings", "amended_fires"},  # made again, from this site's ids
    "Change": {"user"},
    "Revision": {
        "editors",
        "submitted_by",
        "checked_by",
        "decided_by",
        "imported",
        "digest",
        "equipment",
    },  # the digest is redone, and the snapshot names the equipment
    "Comment": {"author"},
    "Package": {"job"},
    "Attachment": {"added_by"},
    "Offer": {"summary"},  # a cache
}
MODELS = {model.__name__: model for app in ("sizing", "datasheets") for model in apps.get_app_config(app).get_models()}


def columns_of(name):
    inputs = getattr(MODELS[name], "INPUTS", None)
    return ARCHIVED[name][1].split() + ([*inputs, "archived"] if inputs else [])


def test_every_model_and_column_is_archived_or_deliberately_left_out():
    assert set(MODELS) == set(ARCHIVED) | set(LEFT_OUT_MODELS)
    for name in ARCHIVED:
        meta = MODELS[name]._meta
        own = {field.name for field in (*meta.fields, *meta.many_to_many)} - LEFT_OUT_EVERYWHERE - OF_THIS_SITE
        assert own == {column.partition("__")[0] for column in columns_of(name)} | LEFT_OUT_COLUMNS.get(name, set())


def comparable(column, value):
    if column == "snapshot":
        rows = [
            row | {step: marked(row[step][0]) for step in ("prepared", "approved")}
            for row in value["earlier_revisions"]
        ]
        return value | {"case_ids": len(value["case_ids"]), "earlier_revisions": rows}
    return marked(value) if column.endswith("_name") and "__" not in column else value


def contents(project, name):
    rows = MODELS[name].objects.filter(**{ARCHIVED[name][0]: project.pk}).order_by("pk").values(*columns_of(name))
    return [{column: comparable(column, value) for column, value in row.items()} for row in rows]


def test_every_archived_column_comes_back_even_after_two_journeys(team):
    add_the_rest(team, fill_project(team))
    copy = imported(team.outsider, exported(imported(team.outsider, exported(team.project))))
    for name in ARCHIVED:
        before, after = contents(team.project, name), contents(copy, name)
        assert before, name
        assert before == (after[:-2] if name == "Change" else after), name
        for column in ARCHIVED[name][1].split():
            assert any(row[column] not in (None, "", [], {}) for row in before), (
                f"The test's project must fill {name}.{column}"
            )
    returned = copy.revisions.get(state="returned")
    assert returned.snapshot["case_ids"] == [returned.tag.cases.get(archived=False).pk]
    assert returned.submitted_name == "The Engineer (imported)"
    assert [(member.user, member.role) for member in copy.memberships.all()] == [(team.outsider, 4)]


def test_archive_of_format_1_opens_whole(team, as_user):
    """Never make this file again: it stands for the archives that users keep."""
    content = FORMAT_1.read_bytes()
    assert hashlib.sha256(content).hexdigest() == "0fa36e176d46afcf84a0963113a8ca57a3a579fcfd2850b5e88cd54d81750e94"
    members, project = members_of(content), Project.objects.get(pk=imported(team.outsider, content).pk)
    for table, records in {
        "tags": project.tags,
        "equipment": project.equipment,
        "fluids": project.fluids,
        "offers": project.offers,
    }.items():
        assert records.get().inputs() == json.loads(members[f"{table}.jsonl"])["inputs"]
    tag = project.tags.get()
    assert tag.cases.get().inputs() == json.loads(members["tags.jsonl"])["cases"][0]["inputs"]
    assert (tag.status, tag.selected_orifice) == ("approved", "G")
    assert tag.required_area_mm2 == pytest.approx(0.396 * 645.16, rel=0.003)  # the handbook's gas example 1

    client, revisions = as_user(team.outsider), list(project.revisions.order_by("pk"))
    assert [(revision.label, revision.superseded) for revision in revisions] == [("A", True), ("B", False)]
    for revision, line in zip(revisions, members["revisions.jsonl"].splitlines(), strict=True):
        assert client.get(f"{revision.get_absolute_url()}sheet.pdf").content == members[json.loads(line)["pdf"]]
        assert all(change["label"] != "Sizing" for change in differences_today(revision.snapshot))
    assert "Is the flow final?" in client.get(revisions[0].get_absolute_url()).text
    for address in pages_of(project):
        response = client.get(address)
        assert response.status_code == 200, address
        if address.endswith("report.pdf"):
            assert "– The Reviewer (imported), " in pdf_pages(response.content)[0]  # not checked, but approved


def test_archive_of_format_2_opens_whole(team, as_user):
    """Never make this file again either."""
    content = FORMAT_1.with_name("archive-format-2.zip").read_bytes()
    assert hashlib.sha256(content).hexdigest() == "f1fc97d68ac2bbb6b2003b0ddfaf356940076dccda48872d22eec26308f70986"
    project, client = imported(team.outsider, content), as_user(team.outsider)
    returned = project.revisions.get(state="returned")
    assert client.get(f"{returned.get_absolute_url()}files/1/").content == b"Run 12"
    assert [one.name for one in project.packages.first().specifications.all()] == ["terms.txt"]
    assert rates_of(project).stated == "1 USD = 0.9 EUR"
    assert {client.get(address, follow=True).status_code for address in pages_of(project, reports=False)} == {200}
