"""The records of the format. Their names are the format's own, and do not follow the models when those change."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints

from datasheets.documents.snapshot import PURPOSES
from sizing.engine.inputs.field import visible
from sizing.equipment.causes import CAUSES
from sizing.tags.saving import MOST_STORED_CASES

IMPORTED = " (imported)"
LONGEST_NAME = 310


def marked(name: str) -> str:
    """The mark is part of the stored name, so that no page or document can show the name without it."""
    name = " ".join(visible(name).split())
    return name and name.removesuffix(IMPORTED)[: LONGEST_NAME - len(IMPORTED)] + IMPORTED


def _signed(name: str) -> str:
    if not marked(name):
        raise ValueError("a name is needed")
    return marked(name)


def _plausible(day: date) -> date:
    if not 1970 < day.year < 2500:
        raise ValueError("the year is implausible")
    return day


def _text(length: int) -> Any:
    return StringConstraints(max_length=length)


Text = Annotated[str, AfterValidator(visible)]
Person = Annotated[str, _text(LONGEST_NAME), AfterValidator(_signed)]
Moment = Annotated[datetime, AwareDatetime, AfterValidator(_plausible)]
Remark = Annotated[Text, _text(2000)]
Values = dict[str, str]  # checked against the field declarations when they are stored


class Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class Named(Strict):
    inputs: Values
    archived: bool


class RatesRecord(Strict):
    base: str
    rates: Values = Field(max_length=200)


class ProjectRecord(Named):
    logo: str | None
    exchange_rates: RatesRecord | None = None


class TagRecord(Named):
    equipment: str | None
    reasons: dict[Annotated[Text, _text(200)], Remark] = Field(max_length=5000)
    cases: list[Named] = Field(max_length=MOST_STORED_CASES)


class EventRecord(Strict):
    name: str
    cases: Values


class HeaderRecord(Named):
    pipes: list[Values]
    events: list[EventRecord]
    lost_fires: list[str] = []


class CaseReference(Strict):
    tag: str
    number: int  # among all of its tag's cases, from 1


class ChecklistRecord(Strict):
    equipment: str
    cause: Literal[*CAUSES]  # type: ignore[valid-type]
    case: CaseReference | None
    reason: Annotated[Text, _text(300)]


class Signature(Strict):
    name: Person
    at: Moment


class AttachmentRecord(Strict):
    tag: str | None
    equipment: str | None
    name: Annotated[Text, _text(150)]
    description: Annotated[Text, _text(120)]
    file: str
    added: Signature
    removed: bool


class Answer(Signature):
    text: Remark


class Thread(Answer):
    line: Annotated[Text, _text(80)]
    resolved: Signature | None
    answers: list[Answer] = Field(max_length=1000)


class RevisionRecord(Strict):
    tag: str
    label: str
    purpose: Literal[*PURPOSES]  # type: ignore[valid-type]
    description: Annotated[Text, _text(80)]
    state: Literal["submitted", "approved", "returned", "withdrawn"]
    needs_check: bool
    self_issued: bool = False
    submitted: Signature
    checked: Signature | None
    decided: Signature | None
    decision_comment: Remark
    pdf: str | None
    comments: list[Thread] = Field(max_length=1000)
    snapshot: dict[str, Any]


class SheetReference(Strict):
    tag: str
    label: str


class Sent(Strict):
    vendor: str
    on: Annotated[date, AfterValidator(_plausible)]
    recorded_by: Person


class PackageRecord(Strict):
    number: int = Field(ge=1, le=1_000_000)
    title: Annotated[Text, _text(120)]
    note: Remark
    created: Signature
    sheets: list[SheetReference] = Field(min_length=1, max_length=5000)
    pdf: str | None
    bid_form: str | None
    vendor_documents: Remark = ""
    specifications: list[int] = Field([], max_length=100)  # lines of attachments.jsonl, from 1
    sent: list[Sent] = Field(max_length=1000)


class OfferRecord(Named):
    tag: str
    vendor: str
    chosen: Literal["as it is", "before a change"] | None


class Detail(Strict):
    label: Annotated[Text, _text(400)]
    old: Annotated[Text, _text(5000)]
    new: Annotated[Text, _text(5000)]


class HistoryRecord(Signature):
    tag: str | None
    action: Annotated[Text, _text(200)]
    subject: Annotated[Text, _text(200)]
    details: list[Detail] = Field(max_length=20_000)
