"""One edit page for projects, equipment, fluids and presets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.core import signing
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from sizing.access import signed_in
from sizing.differences import differences
from sizing.engine.refusal import Refusal
from sizing.engine.units.display import Units
from sizing.models import Recorded
from sizing.pages.common import posted, query, reporting, whole_number
from sizing.pages.controls import InputSet
from sizing.projects.saving import save_record, set_archived
from sizing.writes import Conflict, NotAllowed


@dataclass
class Editor:
    """After `handle`, either `saved` holds the record or the rest is ready for the template."""

    record: Recorded
    inputs: InputSet
    version: int = 0
    base: str = ""
    conflict: dict[str, Any] = field(default_factory=dict)
    saved: Recorded | None = None

    def start_from(self, record: Recorded) -> None:
        self.record, self.version, self.base = record, record.version, signing.dumps(record.inputs(), compress=True)

    def redirect(self) -> HttpResponse:
        return redirect(self.saved or self.record)


def handle(
    request: HttpRequest,
    record: Recorded,
    units: Units,
    *,
    initial: Mapping[str, str] | None = None,
    save: Callable[[dict[str, str]], Recorded] | None = None,
) -> Editor:
    editor = Editor(record, InputSet(record.INPUTS, units))
    if request.method != "POST":
        editor.inputs.load(initial or record.inputs())
        editor.start_from(record)
        return editor
    data, user = posted(request), signed_in(request)
    if data.get("action") in ("archive", "restore") and record.pk:
        with reporting(request, f"{record} is {data['action']}d."):
            set_archived(user, record, data["action"] == "archive", whole_number(data.get("version")))
        editor.saved = record
        return editor
    inputs = editor.inputs.read(data)
    editor.version, editor.base = whole_number(data.get("version")) or 0, data.get("base", "")
    if inputs.errors:
        return editor
    try:
        values = inputs.all_values()
        editor.saved = save(values) if save else save_record(user, record, values, editor.version)
        messages.success(request, f"{editor.saved} is saved.")
    except Refusal as refusal:
        inputs.blame(refusal.problems)
    except NotAllowed as error:
        messages.error(request, str(error))
    except Conflict as conflict:
        theirs = conflict.current.inputs()
        try:
            base = signing.loads(editor.base)
            clashes = inputs.rebase(base, theirs)
        except signing.BadSignature:
            base, clashes = inputs.stored, ["every line above"]
        changes = differences(record.INPUTS, base, theirs)
        editor.conflict = {"changes": changes, "clashes": clashes, "archived": conflict.current.archived}
        editor.start_from(conflict.current)
    return editor


def copied(request: HttpRequest, originals: "QuerySet[Any]") -> dict[str, str] | None:
    """The values of the record that `?copy=` names, without its name."""
    pk = whole_number(query(request, "copy"))
    return get_object_or_404(originals, pk=pk).inputs() | {"name": ""} if pk else None
