"""A header's pipes as a tree that ends at one outlet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..constants import ATMOSPHERE
from ..piping.pipe import Pipe
from ..refusal import Problem, Refusal, refuse
from ..tables.pipe_sizes import is_wider_than_pipe, pipe_bore
from .inputs import MACH_LIMIT, MOMENTUM_LIMIT, MOST_PIPES, PIPE_FIELDS, ROUGHNESS, HeaderInput, cleaned_record

OUTLET = "outlet"
AT_THE_OUTLET = -1
_HAS_NO_LENGTH = re.compile(r"(?i)\b(drum|pot|seal|tip|arrest[eo]r|silencer|valve|orifice|meter)\b")


@dataclass(frozen=True)
class Link:
    """One row: a pipe, a loss, or a pipe with a loss at its end. Its place in `links` also stands for its start."""

    name: str
    start: str
    end: str
    pipe: Pipe | None
    loss: float
    loss_flow: float | None
    row: int
    lacks_length: bool = False
    bore_overruled: bool = False  # by a nominal size that cannot have it
    below: int = AT_THE_OUTLET  # the place of the link that it runs into
    depth: int = 0


@dataclass(frozen=True)
class Network:
    links: tuple[Link, ...]  # depth first from the outlet, so each comes after the one that it runs into
    outlet: str
    outlet_abs: float
    atmospheric_abs: float
    adiabatic: bool
    tee_losses: bool
    mach_limit: float
    momentum_limit: float

    @cached_property
    def places(self) -> dict[str, int]:
        """Of each node, by its folded name."""
        starts = {link.start.casefold(): place for place, link in enumerate(self.links)}
        return starts | {self.outlet.casefold(): AT_THE_OUTLET}

    @cached_property
    def runs(self) -> frozenset[int]:
        """At each node the widest pipe runs straight through, and the others are branches."""
        widest: dict[int, tuple[float, int]] = {}
        for place, link in enumerate(self.links):
            if link.pipe and link.pipe.bore > widest.get(link.below, (0, 0))[0]:
                widest[link.below] = link.pipe.bore, place
        return frozenset(place for _, place in widest.values())

    def node(self, place: int) -> str:
        return self.outlet if place == AT_THE_OUTLET else self.links[place].start

    def path(self, place: int) -> list[int]:
        """From a node down to the outlet."""
        places = []
        while place != AT_THE_OUTLET:
            places.append(place)
            place = self.links[place].below
        return places

    def with_pipes(self, pipes: Mapping[int, Pipe]) -> "Network":
        links = (replace(link, pipe=pipes[place]) if place in pipes else link for place, link in enumerate(self.links))
        return replace(self, links=tuple(links))


def clean_pipes(rows: Sequence[Mapping[str, object]]) -> list[dict[str, str]]:
    """In stored form. A problem's `case` is its row, from 0."""
    if len(rows) > MOST_PIPES:
        raise refuse("pipes", f"A header holds at most {MOST_PIPES:,} pipes, and this has {len(rows):,}. Split it.")
    read = [cleaned_record(PIPE_FIELDS, row, index) for index, row in enumerate(rows)]
    if problems := [problem for _, found in read for problem in found]:
        raise Refusal(*problems)
    return [stored for stored, _ in read]


def read_network(
    values: Mapping[str, str], rows: Sequence[Mapping[str, str]], atmospheric_abs: float = ATMOSPHERE
) -> Network:
    """From stored text. Raises Refusal, which names each pipe or node that is at fault."""
    header = HeaderInput(values)
    if not rows:
        raise refuse("pipes", "The header has no pipes. Add one that ends at “outlet”.")
    links, problems = [], list[Problem]()
    for index, row in enumerate(rows):
        try:
            links.append(_link(row, index, ROUGHNESS if header.roughness is None else header.roughness))
        except Refusal as refusal:
            problems += [replace(problem, case=index) for problem in refusal.problems]
    outlet_abs = header.outlet_pressure.absolute(atmospheric_abs) if header.outlet_pressure else atmospheric_abs
    if outlet_abs < 1000:
        problems.append(Problem("outlet_pressure", "This is all but a full vacuum. Check the number and its unit."))
    if problems:
        raise Refusal(*problems)
    outlet = _outlet(links)
    return Network(
        _from_the_outlet(links, outlet),
        outlet,
        outlet_abs,
        atmospheric_abs,
        header.method == "adiabatic",
        header.tee_losses == "yes",
        header.mach_limit or MACH_LIMIT,
        header.rho_v2_limit or MOMENTUM_LIMIT,
    )


def pipe_name(row: Mapping[str, str]) -> str:
    return row.get("name") or f"{row.get('from', '')} to {row.get('to', '')}"


def _link(row: Mapping[str, str], index: int, roughness: float) -> Link:
    value = {name: field.value(row.get(name) or field.default) for name, field in PIPE_FIELDS.items()}
    for end in ("from", "to"):
        if not value[end]:
            raise refuse(end, f"{value['name'] or 'This pipe'} has no “{end}” node. Name the node at each end.")
    name, bore, nps, pipe = pipe_name(row), value["bore"], value["size"], None
    resists = value["length"] is not None or value["fittings"] or value["k"] is not None
    if value["loss_flow"] and value["loss"] is None:
        raise refuse("loss", f"{name} has a flow for its loss, but no loss. Type the loss at that flow.")
    if not (bore or nps) and (resists or value["loss"] is None):
        raise refuse("size", f"{name} has no size. Enter its nominal size or its bore.")
    if value["length"] is None and (value["fittings"] or (value["k"] is None and value["loss"] is None)):
        raise refuse("length", f"{name} has no length. Enter it; only a drum, seal or tip needs none.")
    overruled = bool(bore and nps) and is_wider_than_pipe(bore, nps)
    if bore or nps:
        try:
            nps, bore = (None, bore) if bore and not overruled else (nps, pipe_bore(nps, value["schedule"]))
        except ValueError:
            message = f"{name}: NPS {nps:g} is not made in schedule {value['schedule']}. Choose STD, or type the bore."
            raise refuse("schedule", message) from None
        length, k = value["length"] or 0.0, value["k"] or 0.0
        pipe = Pipe("header", bore, length, k, value["fittings"], nps, value["schedule"], roughness)
    lacks_length = value["length"] is None and value["k"] is not None and not _HAS_NO_LENGTH.search(name)
    return Link(
        name, value["from"], value["to"], pipe, value["loss"] or 0.0, value["loss_flow"], index, lacks_length, overruled
    )


def _outlet(links: Sequence[Link]) -> str:
    """The one node that no pipe leaves."""
    problems, names, leaving = [], set(), dict[str, Link]()
    for link in links:
        start, said = link.start.casefold(), ""
        if start == link.end.casefold():
            said = f"{link.name} runs from {link.start} back to it, which is a loop. Correct one end."
        elif start == OUTLET:
            said = f"{link.name} starts at the outlet, which makes a loop or a second outlet. Swap or correct its ends."
        elif (other := leaving.setdefault(start, link)) is not link:
            said = (
                f"{other.name} and {link.name} both leave node {link.start}, which makes a loop or a second outlet. "
                "One pipe leaves each node: correct one of them."
            )
        if said:
            problems.append(Problem("from", said, link.row))
        elif link.name.casefold() in names:
            problems.append(Problem("name", f"Two pipes are named {link.name}. Rename one.", link.row))
        names.add(link.name.casefold())
    ends = {link.end.casefold(): link for link in reversed(links) if link.end.casefold() not in leaving}
    last = ends.pop(OUTLET, None) or (ends.popitem()[1] if ends else None)
    if last and not problems:
        for link in ends.values():
            said = (
                f"{link.name} ends at {link.end}, which no pipe leaves: a loose node, or a second outlet beside "
                f"“{last.end}”. Correct the name, or add a pipe from it."
            )
            problems.append(Problem("to", said, link.row))
    if problems:
        raise Refusal(*problems)
    return last.end if last else OUTLET


def _from_the_outlet(links: Sequence[Link], outlet: str) -> tuple[Link, ...]:
    entering: dict[str, list[Link]] = {}
    for link in reversed(links):
        entering.setdefault(link.end.casefold(), []).append(link)
    ordered: list[Link] = []
    waiting = [replace(link, end=outlet) for link in entering.get(outlet.casefold(), [])]
    while waiting:
        ordered.append(link := waiting.pop())
        waiting += [
            replace(above, end=link.start, below=len(ordered) - 1, depth=link.depth + 1)
            for above in entering.get(link.start.casefold(), [])
        ]
    if len(ordered) < len(links):
        reached = {link.row for link in ordered}
        raise _loop([link for link in links if link.row not in reached])
    return tuple(ordered)


def _loop(stranded: Sequence[Link]) -> Refusal:
    leaving, link, seen = {link.start.casefold(): link for link in stranded}, stranded[0], dict[int, Link]()
    while link.row not in seen:
        seen[link.row] = link
        link = leaving[link.end.casefold()]
    loop = list(seen.values())[list(seen).index(link.row) :][:12]
    nodes, pipes = " → ".join([*(one.start for one in loop), link.start]), ", ".join(one.name for one in loop)
    message = f"{pipes} form a loop, {nodes}, which never reaches the outlet. Correct where one of them ends."
    return Refusal(Problem("to", message, link.row))
