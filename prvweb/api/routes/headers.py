"""Discharge headers: their pipes and events, their check, its cures and its report."""

from typing import Annotated, Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Status
from ninja.errors import HttpError
from pydantic import BaseModel, Field, StrictInt

from datasheets.loads.header_report import header_pdf, header_xlsx
from prvweb.api.access import ENGINEER, Call
from prvweb.api.inputs import Inputs
from prvweb.api.shapes import (
    AS_PDF,
    Asked,
    Listing,
    Page,
    SeenVersion,
    Sent,
    Stored,
    Version,
    answers,
    as_file,
    example,
    stored,
)
from sizing import models
from sizing.engine.headers.inputs import PIPE_FIELDS, HeaderInput
from sizing.engine.refusal import refuse
from sizing.headers.adopting import MARGIN, USUAL_MARGIN, adopt
from sizing.headers.checking import is_stale
from sizing.headers.curing import cure_of
from sizing.headers.identities import events_today
from sizing.headers.loading import Loaded
from sizing.headers.saving import save_header
from sizing.jobs.files import PDF
from sizing.lists.files.writing import XLSX_TYPE
from sizing.pages.common import download
from sizing.projects.saving import set_archived
from sizing.writes import cleaned

from .projects import PROJECT

router = Router(tags=["Headers"])
HEADER = PROJECT + "/headers/{int:header_id}"
MOST_AT_ONCE = 500  # pipes and tags of a cure, a PDF or an adoption; the pages do more as a job
_MAIN = {"name": "Main", "from": "A", "to": "outlet", "size": "12 in", "length": "150 m"}
Figures = Annotated[dict[str, Any], Field(description="With the keys that `prvweb header --json` prints.")]


class HeaderInputs(Inputs):
    declared = HeaderInput.fields


class PipeInputs(Inputs):
    declared = PIPE_FIELDS


class ListedEvent(Sent):
    name: str = Field(description="That of a gathered event amends it.")
    cases: dict[str, str] = Field(description="The case of each tag. A blank one leaves the tag out.")


class NewHeader(Sent):
    model_config = example(inputs={"name": "HP flare"}, pipes=[_MAIN])
    inputs: HeaderInputs
    pipes: list[PipeInputs] | None = None
    events: list[ListedEvent] | None = None


class HeaderChange(Sent):
    model_config = example(version=1, pipes=[_MAIN])
    version: Version
    inputs: HeaderInputs = Field(default_factory=lambda: HeaderInputs({}))
    pipes: list[PipeInputs] | None = Field(None, description="If given, they replace all pipes.")
    events: list[ListedEvent] | None = Field(None, description="If given, they replace all listed events.")


class Header(Stored):
    inputs: HeaderInputs
    pipes: list[PipeInputs]
    events: list[ListedEvent]


class HeaderPage(Page[Header]):
    pass


class CheckOptions(Asked):
    event: str = Field("", description="Solve this event now. Blank: the worst of all, from the last check.")
    working: bool = Field(False, description="With an event, add each pipe's steps.")


class HeaderCheck(BaseModel):
    stale: bool = Field(description="Whether a tag or pipe has changed since the last check.")
    stamp: str = Field(description="Names the last check, for an adoption.")
    result: Figures


class CureOptions(Asked):
    adopting: bool = Field(False, description="Limit each valve only by its type, not by what it is sized for.")


class HeaderCure(BaseModel):
    cure: Figures


class Adoption(Sent):
    model_config = example(stamp="…", tag_ids=[1], margin=USUAL_MARGIN)
    stamp: str = Field(description="Of the check that you read. If it has moved on, the answer is 409.")
    tag_ids: list[Annotated[StrictInt, Field(ge=1, le=10**15)]] = Field(min_length=1, max_length=MOST_AT_ONCE)
    margin: str = USUAL_MARGIN


class Adopted(BaseModel):
    message: str


def _find(request: Call, pk: int, whole: bool = False) -> models.Header:
    header = get_object_or_404(request.project.headers, pk=pk)
    if whole and len(header.pipes) + len(header.outcome.get("tags", ())) > MOST_AT_ONCE:
        raise HttpError(413, f"This has over {MOST_AT_ONCE} pipes and tags. Ask on its page, where it runs as a job.")
    return header


def _shown(header: models.Header) -> dict[str, Any]:
    return stored(header) | {"pipes": header.pipes, "events": events_today(header)}


def _save(request: Call, header: models.Header, body: NewHeader | HeaderChange, version: int | None = None) -> Any:
    pipes = None if body.pipes is None else [pipe.root for pipe in body.pipes]
    events = None if body.events is None else [event.model_dump() for event in body.events]
    return _shown(save_header(request.user, header, body.inputs.typed(), pipes, events, version))


@router.get(f"{PROJECT}/headers", response=answers(HeaderPage))
def list_headers(request: Call, project_id: int, query: Query[Listing]) -> Any:
    return query.page(request.project.headers.filter(archived=query.archived).defer("outcome").order_by("pk"), _shown)


@router.post(f"{PROJECT}/headers", response=answers(Header, 201), auth=ENGINEER)
def create_header(request: Call, project_id: int, body: NewHeader) -> Any:
    """In an error, `case` is the place of the pipe or event at fault."""
    return Status(201, _save(request, models.Header(project=request.project), body))


@router.get(HEADER, response=answers(Header))
def read_header(request: Call, project_id: int, header_id: int) -> Any:
    return _shown(_find(request, header_id))


@router.patch(HEADER, response=answers(Header), auth=ENGINEER)
def update_header(request: Call, project_id: int, header_id: int, body: HeaderChange) -> Any:
    return _save(request, _find(request, header_id), body, body.version)


@router.post(f"{HEADER}/archive", response=answers(Header), auth=ENGINEER)
def archive_header(request: Call, project_id: int, header_id: int, version: SeenVersion = None) -> Any:
    return _shown(set_archived(request.user, _find(request, header_id), True, version))


@router.post(f"{HEADER}/restore", response=answers(Header), auth=ENGINEER)
def restore_header(request: Call, project_id: int, header_id: int, version: SeenVersion = None) -> Any:
    return _shown(set_archived(request.user, _find(request, header_id), False, version))


@router.get(f"{HEADER}/check", response=answers(HeaderCheck))
def read_header_check(request: Call, project_id: int, header_id: int, options: Query[CheckOptions]) -> Any:
    header = _find(request, header_id)
    result = {} if header.archived else header.outcome
    if options.event:
        loaded = Loaded.of(header)
        if not (event := loaded.event_named(options.event)):
            raise refuse("event", "The header has no such event. Its check lists them, under `totals`.")
        result = loaded.result_of(event, options.working)
    return {"stale": is_stale(request.project), "stamp": header.stamp, "result": result}


@router.get(f"{HEADER}/cure", response=answers(HeaderCure), auth=ENGINEER)
def propose_header_pipes(request: Call, project_id: int, header_id: int, options: Query[CureOptions]) -> Any:
    """The smallest standard pipes that pass. Nothing is stored."""
    return {"cure": cure_of(_find(request, header_id, whole=True), options.adopting)}


@router.post(f"{HEADER}/adopt", response=answers(Adopted), auth=ENGINEER)
def adopt_back_pressures(request: Call, project_id: int, header_id: int, body: Adoption) -> Any:
    """The tags take the back pressures of the last check, with the margin."""
    header, margin = _find(request, header_id), cleaned({"margin": MARGIN}, {"margin": body.margin})["margin"]
    if set(body.tag_ids) - set(request.project.tags.filter(pk__in=body.tag_ids).values_list("pk", flat=True)):
        raise refuse("tag_ids", "One of these is not a tag of this project.")
    return {
        "message": adopt(request.user, request.project, header.pk, body.tag_ids, margin or USUAL_MARGIN, body.stamp)
    }


@router.get(f"{HEADER}/report.pdf", **AS_PDF)
def read_header_report(request: Call, project_id: int, header_id: int) -> HttpResponse:
    header = _find(request, header_id, whole=True)
    return download(header_pdf(header), f"{header} report.pdf", PDF)


@router.get(f"{HEADER}/report.xlsx", **as_file("The workbook", XLSX_TYPE))
def read_header_workbook(request: Call, project_id: int, header_id: int) -> HttpResponse:
    header = _find(request, header_id)
    return download(header_xlsx(header), f"{header} report.xlsx", XLSX_TYPE)
