"""A solved header as plain data. A key ends in its unit, and numbers are not rounded."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..constants import HOUR
from ..findings import SEVERITIES
from ..units.display import Units
from . import findings
from .events import Event
from .march import Passage, place_of
from .mixing import Mix
from .network import AT_THE_OUTLET, Network
from .solving import Borne, Solution

Plain = dict[str, Any]


def event_result(solution: Solution, index: int, units: Units, working: bool = False) -> Plain:
    """Of a case alone, only the pipes and nodes on its path."""
    network, event, marched = solution.network, solution.events[index], solution.marched[index]
    if event.origin == "alone":
        pressures = {place: marched.pressure_abs(place) for place in (AT_THE_OUTLET, *marched.passages)}
    else:
        pressures = marched.pressures_abs()
    found = list(findings.of_network(network, units))
    found += [findings.plain(one) for one in findings.of_event(event, marched.mixes[AT_THE_OUTLET])]
    pipes = {}
    for place in list(pressures)[1:]:
        link = network.links[place]
        passage = marched.passages.get(place) or Passage(0.0, pressures[place], pressures[place], 0.0, 0.0, 0.0)
        pipes[link.name] = _pipe(network, place, passage) | _mix(marched.mixes.get(place, Mix()))
        if working:
            pipes[link.name]["working"] = marched.working(place, units)
        found += [
            findings.plain(one, pipe=link.name) for one in findings.of_pipe(network, place, event, passage, units)
        ]
    for borne in solution.borne[index]:
        found += [findings.plain(one, tag=borne.relief.valve.name) for one in findings.of_valve([borne], units)]
    return _totals(event, marched.mixes[AT_THE_OUTLET]) | {
        "nodes": {network.node(place): _node(network, pressure) for place, pressure in pressures.items()},
        "pipes": pipes,
        "tags": {borne.relief.valve.name: _tag(network, borne) for borne in solution.borne[index]},
        "findings": gravest_first(found),
    }


def worst_result(solution: Solution, units: Units) -> Plain:
    """Shaped like an event. Each pipe and tag has the figures of the event that brings it nearest to its limit."""
    network, found, pipes, tags = solution.network, list(findings.of_network(solution.network, units)), {}, {}
    for event, marched in zip(solution.events, solution.marched, strict=True):
        found += [findings.plain(one) for one in findings.of_event(event, marched.mixes[AT_THE_OUTLET])]
    for place, (event, passage) in sorted(solution.worst_pipes.items()):
        name = network.links[place].name
        pipes[name] = _pipe(network, place, passage) | {"event": event.name}
        found += [findings.plain(one, pipe=name) for one in findings.of_pipe(network, place, event, passage, units)]
    for valve, borne in solution.by_valve.items():
        worst = _worst(borne)
        tags[valve.name] = _tag(network, worst) | {
            "event": worst.event.name,
            "over_sized_for": any(one.over_sized_for for one in borne),
            "highest": _highest(network, borne),
        }
        shut = findings.of_shut_valve(valve, solution.highest_abs[place_of(network, worst.relief)], units)
        found += [findings.plain(one, tag=valve.name) for one in (*findings.of_valve(borne, units), *shut)]
    return {
        "nodes": {network.node(place): _node(network, pressure) for place, pressure in solution.highest_abs.items()},
        "pipes": pipes,
        "tags": tags,
        "findings": gravest_first(found),
    }


def event_totals(solution: Solution) -> list[Plain]:
    """Of each event, and of any case alone that sends more than they all do, by mass or by volume."""
    loads = [(event, one.mixes[AT_THE_OUTLET]) for event, one in zip(solution.events, solution.marched, strict=True)]
    every = [*loads, *((one.event, one.relief.mix) for one in solution.alone)]
    if not every:
        return []
    by_mass = max(every, key=lambda load: round(load[1].flow, 9))
    by_volume = max(every, key=lambda load: round(load[1].flow and load[1].flow * load[1].expansion, 3))
    loads += dict.fromkeys(load for load in (by_mass, by_volume) if load[0].origin == "alone")
    return [
        _totals(event, mix) | {"sizes_flare": event is by_mass[0], "largest_volume": event is by_volume[0]}
        for event, mix in loads
    ]


def governing_alone(solution: Solution) -> list[Event]:
    """The cases that, alone, are the worst for some pipe or valve."""
    events = [event for event, _ in solution.worst_pipes.values()]
    for borne in solution.by_valve.values():
        events.append(_worst(borne).event)
    return list(dict.fromkeys(event for event in events if event.origin == "alone"))


def _worst(borne: Sequence[Borne]) -> Borne:
    return max(borne, key=lambda one: (one.over_allowed, one.over_sized_for, round(one.use, 6)))


def gravest_first(found: Iterable[Plain]) -> list[Plain]:
    return sorted(found, key=lambda finding: SEVERITIES.index(finding["severity"]))


def _totals(event: Event, whole: Mix) -> Plain:
    counts = {"name": event.name, "origin": event.origin, "tag_count": len(event.reliefs)}
    return counts | {"flow_kg_h": whole.flow * HOUR} | _mix(whole)


def _mix(mix: Mix) -> Plain:
    gas = bool(mix.gas_streams)
    return {
        "liquid_flow_kg_h": max(mix.flow - mix.gas, 0.0) * HOUR if mix.wet_streams else 0.0,
        "molecular_weight": mix.molecular_weight if gas else None,
        "temperature_k": mix.temperature if gas else None,
    }


def _node(network: Network, pressure_abs: float) -> Plain:
    return {"pressure_kpaa": pressure_abs / 1e3, "pressure_kpag": (pressure_abs - network.atmospheric_abs) / 1e3}


def _pipe(network: Network, place: int, passage: Passage) -> Plain:
    pipe = network.links[place].pipe
    return {
        "bore_mm": pipe.bore * 1e3 if pipe else None,
        "flow_kg_h": passage.flow * HOUR,
        "start_kpag": (passage.start_abs - network.atmospheric_abs) / 1e3,
        "loss_kpa": (passage.start_abs - passage.end_abs) / 1e3,
        "mach": passage.mach,
        "rho_v2_pa": passage.momentum,
        "velocity_m_s": passage.velocity,
        "choked": passage.choked,
        "use_percent": passage.use(network) * 100 if pipe else None,
    }


def _tag(network: Network, borne: Borne) -> Plain:
    relief, atmospheric = borne.relief, borne.atmospheric_abs
    return {
        "case": relief.name,
        "node": network.node(place_of(network, relief)),
        "device": relief.valve.load["device"],
        "flow_kg_h": relief.case["flow_kg_h"],
        "back_pressure_kpag": (borne.back_abs - atmospheric) / 1e3,
        "superimposed_kpag": (borne.superimposed_abs - atmospheric) / 1e3,
        "built_up_kpa": (borne.back_abs - borne.superimposed_abs) / 1e3,
        "sized_for_kpag": (borne.sized_for_abs - atmospheric) / 1e3,
        "allowed_kpag": (borne.allowed_abs - atmospheric) / 1e3,
        "use_percent": borne.use * 100,
        "over_sized_for": borne.over_sized_for,
        "over_allowed": borne.over_allowed,
        "sound_power_db": relief.sound_power(borne.back_abs),
    }


def _highest(network: Network, borne: Sequence[Borne]) -> Plain:
    """What the tag would have to be specified for, to cover every event."""
    built_up: dict[str, float] = {}
    for one in borne:
        built_up[one.relief.name] = max(built_up.get(one.relief.name, 0.0), (one.back_abs - one.superimposed_abs) / 1e3)
    superimposed = max(one.superimposed_abs for one in borne)
    return {
        "superimposed_kpag": (superimposed - borne[0].atmospheric_abs) / 1e3,
        "varies": superimposed > network.outlet_abs + 1,
        "built_up_kpa": built_up,
    }
