"""Writing a header with its pipes and events."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from django.contrib.auth.models import User

from sizing.differences import Difference, difference, differences
from sizing.engine.headers.events import clean_events
from sizing.engine.headers.inputs import PIPE_FIELDS
from sizing.engine.headers.network import clean_pipes, pipe_name
from sizing.engine.refusal import Problem, Refusal
from sizing.headers.identities import events_today, meanings_of
from sizing.headers.loading import Loaded, network_of, nodes_of
from sizing.models import Header
from sizing.writes import NotAllowed, check_name, cleaned, writing

MOST_HEADERS = 50
Rows = Sequence[Mapping[str, Any]]


def save_header(
    user: User,
    header: Header,
    values: Mapping[str, str],
    pipes: Rows | None = None,
    events: Sequence[object] | None = None,
    version: int | None = None,
) -> Header:
    """Sets the given fields, and replaces the pipes or events if they are given. Raises Refusal and Conflict."""
    with writing(user, header.project, whole_project=True) as writer:
        created = header.pk is None
        before = Header(project=writer.project) if created else writer.lock(header, version)
        if before.archived:
            raise NotAllowed(f"{before} is archived. Restore it before changing it.")
        if created and writer.project.headers.count() >= MOST_HEADERS:
            raise NotAllowed(f"A project holds at most {MOST_HEADERS} headers, archived ones included.")
        before.events = events_today(before)
        header = revised(before, values, pipes, events)
        note_meanings(header)
        if changes := header_differences(before, header):
            if any(change["label"] != Header.INPUTS["name"].label for change in changes):
                header.note_author(user)
            header.version += 1
            header.save()
            writer.log(f"{'created' if created else 'changed'} header", header, changes)
    return header


def note_meanings(header: Header) -> None:
    """Of events that are written with today's names."""
    header.meanings, listed = meanings_of(header), {event["name"].casefold() for event in header.events}
    fires = header.amended_fires
    if listed and header.pipes:
        loaded = Loaded.of(header)
        fires = loaded.fires | {name: fires[name] for name in loaded.lost_fires}
    header.amended_fires = {name: ids for name, ids in fires.items() if name in listed}


def revised(
    header: Header, values: Mapping[str, str], pipes: Rows | None = None, events: Sequence[object] | None = None
) -> Header:
    """A copy, unsaved. A problem's `case` is the row of its pipe or event."""
    header = copy(header)
    header.assign(cleaned(header.INPUTS, values))
    check_name(header)
    if pipes is not None:
        header.pipes = [
            {name: text for name, text in row.items() if PIPE_FIELDS[name].normal(text)} for row in clean_pipes(pipes)
        ]
    if events is not None:
        header.events = clean_events(events)
    if header.pipes:
        network_of(header)
        _check_nodes(header)
    return header


def _check_nodes(header: Header) -> None:
    """Archived headers keep their nodes, so that restoring one never clashes."""
    problems = []
    for name, pipes in header.project.headers.exclude(pk=header.pk or 0).values_list("name", "pipes"):
        taken = nodes_of(pipes)
        for row, pipe in enumerate(header.pipes):
            if pipe["from"].casefold() in taken:
                message = f"{name} has a node {pipe['from']} too, and tags find their header by it. Rename this one."
                problems.append(Problem("from", message, row))
    if problems:
        raise Refusal(*problems)


def header_differences(old: Header, new: Header) -> list[Difference]:
    found = differences(Header.INPUTS, old.inputs(), new.inputs()) + pipe_differences(old.pipes, new.pipes)
    before, after = ({event["name"]: event["cases"] for event in one.events} for one in (old, new))
    for name in after | before:
        was, now = before.get(name, {}), after.get(name, {})
        if (name in before) != (name in after):
            found.append(difference(f"Event “{name}”", "", "edited or added" if name in after else "reset or removed"))
        for tag in (tag for tag in now | was if was.get(tag) != now.get(tag)):
            found.append(difference(f"{name}: {tag}", *(side.get(tag, "—") or "left out" for side in (was, now))))
    return found


def pipe_differences(old: Rows, new: Rows) -> list[Difference]:
    before, after = ({pipe_name(row): row for row in rows} for rows in (old, new))
    found = []
    for name in after | before:
        if name in before and name in after:
            found += differences(PIPE_FIELDS, before[name], after[name], f"{name}: ")
        else:
            found.append(
                difference(f"Pipe “{name}”", _described(before.get(name, {})), _described(after.get(name, {})))
            )
    if not found and list(before) != list(after):
        found.append(difference("Order of the pipes", "", "changed"))
    return found


def _described(row: Mapping[str, str]) -> str:
    return "; ".join(
        f"{field.label} {row[name]}" for name, field in PIPE_FIELDS.items() if name in row and name != "name"
    )


def merged_pipes(base: Rows, mine: Rows, theirs: Rows) -> tuple[list[dict[str, str]], list[str]]:
    """My rows, with what they changed since `base`. Also the cells that we both changed, where mine stand."""
    was, now = ({pipe_name(row): row for row in rows} for rows in (base, theirs))
    merged, clashes = [], []
    for row in mine:
        name = pipe_name(row)
        old, new, row = was.get(name), now.pop(name, None), dict(row)
        if old and not new and row == old:
            continue
        if old and not new:
            clashes.append(f"{name}, which they removed")
        if old and new and row != old and _ends(old) != _ends(new):
            clashes.append(f"{name}, which now runs from {new['from']} to {new['to']}")
        for key, field in PIPE_FIELDS.items() if new else ():
            first, other = (old or {}).get(key, ""), (new or {}).get(key, "")
            if first == row.get(key, ""):
                row[key] = other
            elif other not in (first, row.get(key, "")):
                clashes.append(f"{name}: {field.label}")
        merged.append(row)
    clashes += [f"{name}, which you removed" for name, row in now.items() if was.get(name, row) != row]
    return merged + [dict(row) for name, row in now.items() if name not in was], clashes


def _ends(row: Mapping[str, str]) -> tuple[str, str]:
    return row["from"], row["to"]
