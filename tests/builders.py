"""Short ways to put projects, tags and revisions into the database, through the application's own writes."""

from io import BytesIO

from django.contrib.auth.models import User
from pypdf import PdfReader

from datasheets.documents.snapshot import keyed_findings
from datasheets.review import workflow
from sizing.entries.drafts import CaseDraft, Draft
from sizing.jobs import run_job
from sizing.models import Job, Tag
from sizing.tags.saving import save_tag

PASSWORD = "a long enough phrase"
# Crosby handbook, chapter 5, gas example 1: 0.396 in² (255 mm²), orifice G, rated 7502 lb/h.
GAS_TAG = {"tag": "PSV-1", "set_pressure": "210 psig"}
GAS_CASE = {
    "phase": "gas",
    "flow": "5900 lb/h",
    "temperature": "120 degF",
    "molecular_weight": "19",
    "k": "1.27",
    "z": "1",
}
# All that a conventional valve needs for purchase, but for its fluid's name and its checklist.
COMPLETE = {
    "service": "Fuel gas drum", "equipment": "V-1", "mawp": "210 psig", "design_temperature": "200 degF",
    "min_design_temperature": "-20 degF", "operating_pressure": "150 psig", "operating_temperature": "100 degF",
    "discharge_to": "Atmosphere", "sour_service": "no", "body_material": "A216 WCB", "nozzle_material": "316 SS",
    "disc_material": "316 SS", "spring_material": "316 SS", "inlet_facing": "RF", "outlet_facing": "RF",
}  # fmt: skip
# Made up.
SERIES = {
    "name": "Example 700", "devices": "conventional, bellows", "services": "gas, liquid", "codes": "ASME VIII",
    "source": "Example catalogue", "api_bodies": "yes", "kb_curve": "20 % 1, 60 % 0.6",
    "sizes": "G: area 0.58 in2, gas 0.85, liquid 0.66, inlet face 124 mm, outlet face 121 mm, height 560 mm, mass 22 "
    "kg\n"
    "H: area 0.9 in2, gas 0.85, liquid 0.66",
}  # fmt: skip


def make_user(username):
    return User.objects.create_user(username, password=PASSWORD, first_name=f"The {username.title()}")


def make_tag(user, project, cases=(GAS_CASE,), **values):
    return save_tag(user, project, Draft(GAS_TAG | values, [CaseDraft(dict(case)) for case in cases]))


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def edit_tag(user, tag, /, case=None, **values):
    """`case` holds changes to the first case."""
    draft = Draft.of(fresh(tag))
    draft.values |= values
    draft.cases[0].values |= case or {}
    return save_tag(user, tag.project, draft, tag)


def submit(user, tag, **options):
    """With a reason for every warning."""
    findings = keyed_findings(Tag.objects.get(pk=tag.pk).result["findings"])
    return workflow.submit(user, tag, **{"reasons": dict.fromkeys(findings, "Accepted for this test")} | options)


def issue(team, tag, **options):
    revision = submit(team.engineer, tag, **options)
    return workflow.approve(team.reviewer, revision, revision.digest)


def run_jobs():
    """Does what a worker would, and returns the last job."""
    for job in Job.objects.filter(state=Job.State.WAITING).order_by("pk"):
        run_job(job.pk)
    return Job.objects.first()


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(bytes(content))).pages]
