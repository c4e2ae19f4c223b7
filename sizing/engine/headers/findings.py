"""What is worth saying about a solved header. A finding's `case` names its event."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..checks.back_pressure import PILOT_MOST_BACK_PRESSURE
from ..constants import exceeds
from ..findings import Finding, error, note, warning
from ..inputs.situation import SPRING_VALVES
from ..inputs.tag import TagInput
from ..nozzles.factors import CURVES_END
from ..units.display import Units
from ..units.kinds import DIFFERENCE, GAUGE
from .events import NO_ZONE, Event
from .march import Passage
from .mixing import Mix
from .network import Network
from .solving import Borne
from .valves import QUIET_BELOW, Valve

_API = "API 520 Part I, 5.3"
_SYSTEMS = "API 521, disposal systems"
_PRACTICE = "The header's own limit"


def plain(finding: Finding, **subject: str) -> dict[str, Any]:
    return vars(finding) | {"cases": list(finding.cases)} | subject


def incomplete(said: str, event: str | None = None) -> Finding:
    return error("header-incomplete", f"{said} Its load is missing, so the pressures may be too low.", _SYSTEMS, event)


def of_network(network: Network, units: Units) -> Iterator[dict[str, Any]]:
    """What was typed, or left blank, in a way that lowers every pressure."""
    if exceeds(0.98 * network.atmospheric_abs, network.outlet_abs):
        message = (
            f"The outlet is under vacuum, at {units.show(network.outlet_abs - network.atmospheric_abs, GAUGE)}. "
            "Check that its unit is not meant as gauge, and that the vacuum holds in every event."
        )
        yield plain(warning("header-vacuum", message, _SYSTEMS))
    for link in (link for link in network.links if link.lacks_length):
        message = f"{link.name} has no length, so only its K counts. Type the length, even if it is 0."
        yield plain(warning("header-length", message, _SYSTEMS), pipe=link.name)
    for link in (link for link in network.links if link.bore_overruled):
        message = (
            f"The bore of {link.name} is wider than its size has, so the size counts. Correct or clear one of them."
        )
        yield plain(warning("header-bore", message, "ASME B36.10"), pipe=link.name)


def of_event(event: Event, whole: Mix) -> Iterator[Finding]:
    if whole.wet_streams:
        message = (
            "Liquid flows in the header. It is taken as a homogeneous mixture with the gas, in level pipes: "
            "slugs, hold-up and static head are not worked out."
        )
        yield note("header-liquid", message, _SYSTEMS, event.name)
    if event.name == NO_ZONE and len(event.reliefs) > 1:
        message = f"{len(event.reliefs)} tags have a fire case and no zone, so they are taken to burn together."
        yield note("header-no-zone", f"{message} Give their equipment a fire zone.", _SYSTEMS, event.name)


def of_pipe(network: Network, place: int, event: Event, passage: Passage, units: Units) -> Iterator[Finding]:
    name = network.links[place].name
    if passage.choked:
        yield warning("header-choked", f"{name} chokes at its exit. Enlarge it.", _SYSTEMS, event.name)
    elif passage.mach and exceeds(passage.mach, network.mach_limit):
        message = f"{name} reaches Mach {passage.mach:.3g}, over the limit of {network.mach_limit:g}. Enlarge it."
        yield warning("header-mach", message, _PRACTICE, event.name)
    if passage.momentum and exceeds(passage.momentum, network.momentum_limit):
        reached, limit = (units.show(value, DIFFERENCE) for value in (passage.momentum, network.momentum_limit))
        message = f"ρv² in {name} reaches {reached}, over the limit of {limit}. Enlarge it."
        yield warning("header-momentum", message, _PRACTICE, event.name)


def other_type(borne: Sequence[Borne]) -> str:
    """The plainest other valve whose type bears all of these, or blank."""
    load = borne[0].relief.valve.load
    share = (max(one.back_abs for one in borne) / 1e3 - load["atmospheric_kpaa"]) / load["set_kpag"]
    if load["device"] == "conventional" and not exceeds(share, CURVES_END):
        return "bellows"
    spring = load["device"] in SPRING_VALVES
    return "pilot" if spring and not exceeds(share, PILOT_MOST_BACK_PRESSURE) else ""


def of_valve(borne: Sequence[Borne], units: Units) -> Iterator[Finding]:
    """Each kind once, for the worst of these events."""
    valve, atmospheric = borne[0].relief.valve, borne[0].atmospheric_abs

    def show(pressure_abs: float) -> str:
        return units.show(pressure_abs - atmospheric, GAUGE)

    if over := [one for one in borne if one.over_sized_for]:
        one = max(over, key=lambda one: round(one.back_abs - one.sized_for_abs, 1))
        said = f"{show(one.back_abs)} of back pressure, but its case {one.relief.name} is sized for"
        said += f" {show(one.sized_for_abs)}"
        if one.back_abs <= one.sized_for_abs:
            said = f"{show(one.superimposed_abs)} before it opens, but its superimposed back pressure is"
            said += f" {show(valve.load['superimposed_kpaa'] * 1e3)}"
        message = f"The header gives {valve.name} {said}. Adopt the header's values, or enlarge the pipes."
        yield warning("header-back-pressure", message, _API, one.event.name)
    if (one := max(borne, key=lambda one: round(one.use, 6))).over_allowed:
        instead = other_type(borne)
        message = (
            f"The header gives {valve.name} {show(one.back_abs)}, over the {show(one.allowed_abs)} that it bears as a "
            f"{TagInput.device.shown(valve.load['device']).lower()} device. Enlarge the pipes"
            f"{f', or use a {instead} valve' if instead else ''}."
        )
        yield warning("header-valve-limit", message, _API, one.event.name)
    level, one = max(((one.relief.sound_power(one.back_abs) or 0, one) for one in borne), key=lambda pair: pair[0])
    if level >= QUIET_BELOW:
        message = (
            f"{valve.name} makes a sound power of {level:.1f} dB, and only under {QUIET_BELOW:g} dB is there no "
            "concern. This is a screening: have the branches behind it assessed for acoustic fatigue."
        )
        yield note("header-vibration", message, "Energy Institute, vibration guidelines", one.event.name)


def of_shut_valve(valve: Valve, highest_abs: float, units: Units) -> Iterator[Finding]:
    limit, gauge = valve.load["body_limit_kpag"], highest_abs - valve.load["atmospheric_kpaa"] * 1e3
    if limit and exceeds(gauge, limit * 1e3):
        message = (
            f"Open or shut, {valve.name} sees up to {units.show(gauge, GAUGE)} from the header, over the "
            f"{units.show(limit * 1e3, GAUGE)} that its outlet is rated for. Enlarge the pipes, or ask the maker."
        )
        yield warning("header-outlet-rating", message, "API 526")
