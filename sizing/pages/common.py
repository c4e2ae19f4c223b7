"""Small things that many views need."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from sizing.engine.inputs.field import visible
from sizing.engine.refusal import Refusal
from sizing.models.jobs import safe_file_name
from sizing.writes import Conflict, NotAllowed

PAGE_SIZE = 50
CHANGED_MEANWHILE = "Nothing was done: these {} changed after the page was opened. Check them once more."


def posted(request: HttpRequest) -> dict[str, str]:
    return request.POST.dict()


def changed_controls(data: Mapping[str, str]) -> dict[str, str]:
    """Without those that still hold what `<name>-was` says, so that an older page undoes nobody's work."""
    return {name: text for name, text in data.items() if text != data.get(f"{name}-was")}


def query(request: HttpRequest, name: str) -> str:
    return visible(request.GET.get(name, ""))[:200].strip()


def whole_number(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 18 else None


def page_of(request: HttpRequest, rows: "QuerySet[Any, Any] | Sequence[Any]", count: int | None = None) -> "Page[Any]":
    paginator = Paginator(rows, PAGE_SIZE)
    if count is not None:
        paginator.count = count
    return paginator.get_page(query(request, "page")[:9])


def seal(*shown: object) -> str:
    """Binds a confirmation to what its page showed."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()


def download(content: bytes | memoryview, name: str, content_type: str, inline: bool = False) -> HttpResponse:
    disposition = content_disposition_header(not inline, safe_file_name(name))
    return HttpResponse(bytes(content), content_type=content_type, headers={"Content-Disposition": disposition or ""})


@contextmanager
def reporting(request: HttpRequest, success: str = "") -> Iterator[None]:
    """Tells the user how an action went, for views that then redirect either way."""
    try:
        yield
    except Conflict as conflict:
        messages.error(request, f"Nothing was done: {conflict.current} was changed meanwhile. Check it, and try again.")
    except NotAllowed as error:
        messages.error(request, str(error))
    except Refusal as refusal:
        messages.error(request, " ".join(problem.message for problem in refusal.problems))
    else:
        if success:
            messages.success(request, success)
