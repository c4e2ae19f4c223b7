"""A stored header as the engine takes it. The tags' stored results hold their loads, so none is sized again."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import QuerySet

from sizing.engine.constants import ATMOSPHERE
from sizing.engine.headers import findings
from sizing.engine.headers.events import PLANT_WIDE, Event, alone, gathered, resolve
from sizing.engine.headers.network import AT_THE_OUTLET, Network, read_network
from sizing.engine.headers.results import Plain, event_result, event_totals, worst_result
from sizing.engine.headers.solving import Solution, solve
from sizing.engine.headers.valves import Valve
from sizing.engine.inputs.tag import TagInput
from sizing.headers.identities import Listed, events_today
from sizing.models import Header, Project, Tag


class Joined(NamedTuple):
    """A tag that names a node."""

    pk: int
    name: str
    node: str
    load: dict[str, Any] | None  # None until it can be sized
    zone: str | None
    version: int


def joined(project: Project) -> QuerySet[Tag]:
    return project.tags.filter(archived=False).exclude(header_node="")


def joined_tags(project: Project) -> list[Joined]:
    tags = joined(project).order_by("sort_key", "pk")
    columns = ("pk", "tag", "header_node", "result__header", "equipment__fire_zone", "version")
    return list(map(Joined._make, tags.values_list(*columns)))


def flared_elsewhere(project: Project) -> str:
    """A sentence on the tags that may have been forgotten, or blank."""
    tags = project.tags.filter(archived=False, header_node="", discharge_to__iregex="flare|header")
    if not (names := list(tags.order_by("sort_key").values_list("tag", flat=True)[:21])):
        return ""
    listed = ", ".join(names[:20]) + " and more" * (len(names) > 20)
    return f"These tags discharge to a flare or header but name no node, so no header carries their load: {listed}."


def network_of(header: Header) -> Network:
    """Raises Refusal."""
    site = header.project.atmospheric_pressure
    atmospheric = TagInput.atmospheric_pressure.quantity(site).si if site else ATMOSPHERE
    return read_network(header.inputs(), header.pipes, atmospheric)


def nodes_of(pipes: Sequence[dict[str, str]]) -> set[str]:
    """Where tags can join, folded. Not the outlet, since every header has one."""
    return {pipe["from"].casefold() for pipe in pipes}


@dataclass(frozen=True)
class Loaded:
    header: Header
    network: Network
    tags: list[Joined]  # of this header

    @classmethod
    def of(cls, header: Header, tags: Sequence[Joined] | None = None) -> "Loaded":
        network = network_of(header)
        tags = joined_tags(header.project) if tags is None else tags
        own = [tag for tag in tags if network.places.get(tag.node.casefold(), AT_THE_OUTLET) != AT_THE_OUTLET]
        return cls(header, network, own)

    @cached_property
    def valves(self) -> list[Valve]:
        valves = (Valve(tag.name, tag.load, tag.zone or "") for tag in self.tags if tag.load)
        return [valve for valve in valves if not valve.unknown_fluid]

    @cached_property
    def unsized(self) -> list[str]:
        sized = {valve.name for valve in self.valves}
        return [tag.name for tag in self.tags if tag.name not in sized]

    @cached_property
    def gathered(self) -> list[Event]:
        return gathered(self.valves)

    @cached_property
    def fires(self) -> dict[str, list[int]]:
        """The ids of the tags that each fire gathers, by its folded name."""
        ids = {tag.name: tag.pk for tag in self.tags}
        return {
            event.name.casefold(): [ids[relief.valve.name] for relief in event.reliefs]
            for event in self.gathered
            if event.name not in PLANT_WIDE.values()
        }

    @cached_property
    def lost_fires(self) -> list[str]:
        """The edited ones whose name now gathers none of the tags that it did."""
        return [name for name, ids in self.header.amended_fires.items() if not {*ids} & {*self.fires.get(name, ())}]

    @cached_property
    def listed(self) -> Listed:
        return events_today(self.header)

    @cached_property
    def _resolved(self) -> tuple[list[Event], list[tuple[int, str, str]]]:
        return resolve(self.listed, self.valves, self.gathered)

    @property
    def events(self) -> list[Event]:
        return self._resolved[0]

    @cached_property
    def gaps(self) -> list[Plain]:
        """A finding for each load that is missing."""
        unsized = {name.casefold() for name in self.unsized}
        said = [f"{name} joins the header, but cannot be sized, or followed past its valve." for name in self.unsized]
        said += [f"{why} Edit the event." for _, tag, why in self._resolved[1] if tag.casefold() not in unsized]
        said += [
            f"{event['name']} holds edits to a fire that is gone, as when its zone is renamed. "
            "Take them back, and make them in the right fire."
            for event in self.listed
            if event["name"].casefold() in self.lost_fires
        ]
        return [findings.plain(findings.incomplete(words)) for words in said]

    @cached_property
    def _by_name(self) -> dict[str, Event]:
        singles = (alone(relief) for valve in self.valves for relief in valve.reliefs.values())
        return {event.name.casefold(): event for event in (*singles, *self.events)}

    def event_named(self, name: str) -> Event | None:
        return self._by_name.get(name.casefold())

    @cached_property
    def solution(self) -> Solution:
        return solve(self.network, self.events, self.valves)

    def worst(self) -> Plain:
        worst = worst_result(self.solution, self.header.project.display_units)
        return worst | {"findings": [*self.gaps, *worst["findings"]], "totals": event_totals(self.solution)}

    def result_of(self, event: Event, working: bool = False) -> Plain:
        result = event_result(solve(self.network, [event]), 0, self.header.project.display_units, working)
        return result | {"findings": [*self.gaps, *result["findings"]]}
