"""The page on which a header's settings and pipes are typed or imported."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from sizing.access import in_project, signed_in
from sizing.differences import differences
from sizing.engine import Problem, Refusal
from sizing.engine.headers.inputs import MACH_LIMIT, MOMENTUM_LIMIT, PIPE_FIELDS, ROUGHNESS
from sizing.engine.inputs.field import visible
from sizing.engine.refusal import BadValue
from sizing.engine.units import kinds
from sizing.engine.units.display import Units
from sizing.headers.loading import Loaded
from sizing.headers.pipe_list import read_pipes, write_pipes
from sizing.headers.saving import merged_pipes, pipe_differences, revised, save_header
from sizing.headers.views.showing import find_header, shown_result
from sizing.lists import MOST_BYTES, FileRefused
from sizing.lists.files.writing import XLSX_TYPE
from sizing.models import Header, Project, Role
from sizing.pages.common import download, posted, reporting, whole_number
from sizing.pages.controls import InputSet
from sizing.projects.saving import set_archived
from sizing.writes import Conflict, NotAllowed

MOST_TYPED = 400  # rows; more are edited in a spreadsheet, and travel in one hidden control
SPARE_ROWS = 3


@dataclass
class PipeTable:
    """`rows` hold stored text, or what was typed where that cannot be read."""

    units: Units
    rows: list[dict[str, str]] = field(default_factory=list)
    errors: dict[tuple[int, str], str] = field(default_factory=dict)

    def unit(self, name: str) -> str:
        offered = PIPE_FIELDS[name].kinds
        return offered[0].shown[self.units.system].name if offered else ""

    def read(self, data: Mapping[str, str]) -> None:
        if carried := _unsigned(data.get("carried", "")):
            self.rows = carried["pipes"]
            return
        numbers = range(MOST_TYPED * 2)
        self.take({name: visible(data.get(f"p{number}-{name}", "")) for name in PIPE_FIELDS} for number in numbers)

    def take(self, rows: Iterable[Mapping[str, str]]) -> None:
        self.rows, self.errors = [], {}
        for typed in rows:
            row = {}
            for name, text in typed.items():
                try:
                    row[name] = PIPE_FIELDS[name].normal(PIPE_FIELDS[name].clean(text, self.unit(name)))
                except BadValue as error:
                    row[name], self.errors[len(self.rows), name] = text, str(error)
            if any(row.values()):
                self.rows.append({name: text for name, text in row.items() if text})

    def blame(self, problems: Iterable[Problem]) -> None:
        self.errors |= {
            (problem.case, problem.field): problem.message for problem in problems if problem.case is not None
        }

    def shown(self) -> dict[str, Any]:
        faults = [(row + 1, f"p{row}-{name}", PIPE_FIELDS[name], said) for (row, name), said in self.errors.items()]
        if len(self.rows) > MOST_TYPED:
            return {"faults": faults[:20], "count": len(self.rows), "carried": _signed({"pipes": self.rows})}
        return {
            "faults": faults[:20],
            "columns": [(name, one, self.unit(name)) for name, one in PIPE_FIELDS.items()],
            "rows": [
                [(name, one, row.get(name, ""), (number, name) in self.errors) for name, one in PIPE_FIELDS.items()]
                for number, row in enumerate([*self.rows, *[{}] * SPARE_ROWS])
            ],
            "most": MOST_TYPED,
            "units": self.units.system,
        }


def _signed(value: object) -> str:
    return signing.dumps(value, compress=True, salt=__name__)


def _unsigned(text: str) -> dict[str, Any]:
    try:
        return signing.loads(text, salt=__name__)
    except (signing.BadSignature, json.JSONDecodeError):
        return {}


@in_project(Role.ENGINEER)
def new_header(request: HttpRequest, project: Project) -> HttpResponse:
    return _edit(request, Header(project=project))


@in_project()
def header_pipes(request: HttpRequest, project: Project, header_id: int) -> HttpResponse:
    return _edit(request, find_header(project, header_id))


@in_project()
def pipes_workbook(request: HttpRequest, project: Project, header_id: int) -> HttpResponse:
    header = find_header(project, header_id)
    return download(write_pipes(header.pipes), f"{header} pipes.xlsx", XLSX_TYPE)


def _base(header: Header) -> dict[str, Any]:
    return {"version": header.version, "base": _signed({"inputs": header.inputs(), "pipes": header.pipes})}


def _blanks(units: Units) -> dict[str, str]:
    return {
        "outlet_pressure": "atmospheric",
        "roughness": units.show(ROUGHNESS, kinds.BORE, 3),
        "mach_limit": f"{MACH_LIMIT:g}",
        "rho_v2_limit": units.show(MOMENTUM_LIMIT, kinds.DIFFERENCE, 3),
    }


def _edit(request: HttpRequest, header: Header) -> HttpResponse:
    project, data = header.project, posted(request)
    # A bare number is in the unit of the heading that it was typed under, even if the project's have changed since.
    units = Units(data["units"]) if data.get("units") in kinds.SYSTEMS else project.display_units
    inputs, table = InputSet(Header.INPUTS, project.display_units), PipeTable(units)
    inputs.hints = _blanks(project.display_units)
    context = {"project": project, "header": header, "editable": project.can_edit and not header.archived}
    action, version = data.get("action"), whole_number(data.get("version")) or 0
    if request.method != "POST":
        inputs.load(header.inputs())
        table.rows = header.pipes
        context |= _base(header)
    elif not project.can_edit:
        raise PermissionDenied("Changing a header needs the engineer role, in a project that is not archived.")
    elif action in ("archive", "restore") and header.pk:
        with reporting(request, f"{header} is {action}d."):
            set_archived(signed_in(request), header, action == "archive", version)
        return redirect(header)
    else:
        inputs.read(data)
        table.read(data)
        context |= {"version": version, "base": data.get("base", ""), "unsaved": True}
        try:
            if action == "import":
                _import(request, table)
            if not (inputs.errors or table.errors):
                if action == "save":
                    saved = save_header(signed_in(request), header, inputs.all_values(), table.rows, version=version)
                    messages.success(request, f"{saved} is saved.")
                    return redirect(saved)
                context |= _preview(header, revised(header, inputs.all_values(), table.rows))
        except Refusal as refusal:
            table.blame(refusal.problems)
            inputs.blame(problem for problem in refusal.problems if problem.case is None)
            context["refused"] = [
                one.message for one in refusal.problems if one.field not in Header.INPUTS | PIPE_FIELDS
            ]
        except (NotAllowed, FileRefused) as error:
            context |= {"refused": [str(error)], "pasted": visible(data.get("pasted", ""))}
        except Conflict as conflict:
            context |= _rebase(
                find_header(project, conflict.current.pk), _unsigned(data.get("base", "")), inputs, table
            )
    return render(request, "headers/pipes.html", context | {"controls": inputs.controls(), "table": table.shown()})


def _import(request: HttpRequest, table: PipeTable) -> None:
    file, pasted = request.FILES.get("file"), request.POST.get("pasted", "")
    if not (file or pasted.strip()):
        raise FileRefused("Choose a file, or paste the cells with their headings.")
    read = read_pipes(file.read(MOST_BYTES + 1) if file else pasted)
    table.rows, table.errors = read.rows, {}
    messages.info(request, " ".join([f"Pipes read: {len(read.rows)}. Check them, and save.", *read.notices]))


def _preview(stored: Header, header: Header) -> dict[str, Any]:
    if not header.pipes:
        return {}
    loaded = Loaded.of(header)
    changes = pipe_differences(stored.pipes, header.pipes)[:50] if stored.pipes else []
    verdict = "Every pipe and valve would pass." if loaded.valves else ""
    return {"result": shown_result(loaded, loaded.worst()), "changes": changes, "verdict": verdict}


def _rebase(current: Header, base: dict[str, Any], inputs: InputSet, table: PipeTable) -> dict[str, Any]:
    values, pipes = base.get("inputs", {}), base.get("pipes", [])
    clashes = inputs.rebase(values, current.inputs())
    rows, cells = merged_pipes(pipes, table.rows, current.pipes)
    table.take(rows)
    changes = differences(Header.INPUTS, values, current.inputs()) + pipe_differences(pipes, current.pipes)
    last = current.project.changes.filter(action__endswith=" header", subject=str(current)).first()
    conflict = {"changes": changes[:100], "clashes": clashes + cells, "last": last, "archived": current.archived}
    return _base(current) | {"conflict": conflict}
