"""An event is written with names, which can pass to other tags and cases. So a header also stores what they meant."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from sizing.engine.inputs.entry import case_names
from sizing.models import Case, Header

Listed = list[dict[str, Any]]


def _case_names(tag_ids: Iterable[int]) -> dict[int, dict[int, str]]:
    """Of each tag's cases that are not archived, by their ids."""
    cases = defaultdict[int, dict[int, dict[str, str]]](dict)
    active = Case.objects.filter(tag__in=tag_ids, archived=False)
    for pk, tag, name, scenario in active.values_list("pk", "tag", "case", "scenario"):
        cases[tag][pk] = {"case": name, "scenario": scenario}
    return {tag: dict(zip(own, case_names(list(own.values())), strict=True)) for tag, own in cases.items()}


def meanings_of(header: Header) -> dict[str, Any]:
    """For each folded tag number in its events: the tag's id, and those of its cases by folded name.

    The events have today's names. A case that was archived keeps its id, so that restoring it mends them.
    """
    named = {tag.casefold() for event in header.events for tag in event["cases"]}
    numbers = header.project.tags.values_list("tag", "pk") if named else []
    ids = {number.casefold(): pk for number, pk in numbers if number.casefold() in named}
    cases, earlier = _case_names(ids.values()), {meant["id"]: meant["cases"] for meant in header.meanings.values()}
    meanings = {}
    for number, pk in ids.items():
        active = cases.get(pk, {})
        archived = {_archived(name): case for name, case in earlier.get(pk, {}).items() if case not in active}
        meanings[number] = {"id": pk, "cases": archived | {name.casefold(): case for case, name in active.items()}}
    return meanings


def _archived(name: str) -> str:
    return f"{name.removesuffix(' (archived)')} (archived)"


def events_today(header: Header) -> Listed:
    """Its listed events, with the names that their tags and cases have now."""
    ids = [meant["id"] for meant in header.meanings.values()]
    if not ids:
        return header.events
    numbers, cases = dict(header.project.tags.filter(pk__in=ids).values_list("pk", "tag")), _case_names(ids)

    def renamed(tag: str, case: str) -> tuple[str, str]:
        if not (meant := header.meanings.get(tag.casefold())):
            return tag, case
        if case_id := meant["cases"].get(case.casefold()):
            case = cases.get(meant["id"], {}).get(case_id, _archived(case))
        return numbers[meant["id"]], case

    return [
        event | {"cases": _distinct([renamed(*pair) for pair in event["cases"].items()])} for event in header.events
    ]


def _distinct(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """A tag may have taken a number that was listed before any tag had it. Of the two, one that relieves counts."""
    found: dict[str, tuple[str, str]] = {}
    for tag, case in pairs:
        if case or tag.casefold() not in found:
            found[tag.casefold()] = tag, case
    return dict(found.values())
