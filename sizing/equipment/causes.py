"""The causes of overpressure, and what rules some of them out."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple


class Cause(NamedTuple):
    title: str
    guidance: str
    scenarios: tuple[str, ...] = ()  # a case of one of these covers the cause by itself


# The first 18 follow table 1 of the KLM design guideline, after API 521.
CAUSES = {
    "closed_outlet": Cause(
        "Closed outlet",
        "Take all that can still flow in, plus any vapor made inside, at relieving pressure.",
        ("blocked_outlet",),
    ),
    "cooling_water": Cause(
        "Loss of cooling water",
        "The condenser stops condensing: take the whole vapor flow to it.",
        ("cooling_failure",),
    ),
    "top_reflux": Cause(
        "Loss of top reflux",
        "Take the vapor fed and boiled up, less what side reflux still condenses.",
        ("reflux_failure",),
    ),
    "side_reflux": Cause("Loss of side reflux", "Take the vapor that this section would have condensed."),
    "lean_oil": Cause(
        "Loss of lean oil", "An absorber seldom overpressures, but unabsorbed gas may overload the next unit."
    ),
    "non_condensables": Cause(
        "Build-up of non-condensables", "In a column it acts like lost cooling; in a drum, like a closed outlet."
    ),
    "volatile_entry": Cause(
        "Water or light ends into hot oil", "The flash is too fast and uncertain to size for. Show how it is prevented."
    ),
    "overfill": Cause("Overfilling", "Take the highest rate at which liquid can be pumped in.", ("overfill",)),
    "control_failure": Cause(
        "Failure of automatic control",
        "Try each inlet valve wide open and each outlet valve shut, with gas blow-by.",
        ("control_valve", "reducing_station"),
    ),
    "heat_input": Cause(
        "Abnormal heat or vapor input",
        "Take the boil-up with the heat source at its limit and clean surfaces.",
        ("heat_input",),
    ),
    "split_tube": Cause(
        "Split exchanger tube", "The high side flows in from both ends of one broken tube.", ("tube_rupture",)
    ),
    "explosion": Cause("Internal explosion", "No relief valve is fast enough. Show how it is prevented or vented."),
    "reaction": Cause(
        "Chemical reaction",
        "Take gas and vapor from the normal reaction and from a runaway; expect two phases.",
        ("reaction",),
    ),
    "power": Cause(
        "Loss of power or a utility", "List what stops together, and take the worst combination.", ("power_failure",)
    ),
    "fractionator": Cause("Fractionator: all pumps stop", "Reflux and cooling are lost at once while heat may go on."),
    "reactor": Cause("Reactor: loss of stirring or quench", "Take the vapor from the runaway that follows."),
    "air_cooler": Cause("Air cooler: fans stop", "Take the duty that is lost, after the credit for natural draught."),
    "surge_vessel": Cause("Surge vessel: outflow stops", "Take the highest liquid inflow."),
    "fire": Cause(
        "External fire",
        "Wherever a flammable liquid can pool under the equipment.",
        ("fire", "fire_wetted", "fire_unwetted"),
    ),
    "thermal": Cause(
        "Thermal expansion",
        "Wherever liquid can be blocked in and then warmed, if only by the sun.",
        ("thermal_expansion",),
    ),
    "check_valve": Cause(
        "Check valve failure",
        "Take the reverse flow from the high side, with the check valve stuck open.",
        ("check_valve",),
    ),
}
# What can be said of an item of equipment, and the causes that it rules out.
STATEMENTS = {
    "It is not a column, nor open to one": ("top_reflux", "side_reflux", "lean_oil", "fractionator"),
    "Nothing in it can react": ("reaction", "reactor"),
    "It relies on no cooler or condenser": ("cooling_water", "air_cooler", "non_condensables"),
    "No heater, exchanger or hot oil is connected": ("heat_input", "split_tube", "volatile_entry"),
}

_NO_COLUMN, _NO_REACTION, _NO_COOLER, _NO_HEATER = STATEMENTS
_NO_LEVEL = "It holds no liquid level"
_NO_AIR = "No air or oxidizer can enter it"
_RULED_OUT = STATEMENTS | {_NO_LEVEL: ("overfill", "surge_vessel"), _NO_AIR: ("explosion",)}
# Fire, a closed outlet, and a failing control or check valve depend on the plant around it, so no kind rules them out.
_USUALLY_TRUE = {
    "drum": (_NO_COLUMN, _NO_REACTION, _NO_COOLER, _NO_HEATER, _NO_AIR),
    "column": (_NO_REACTION, _NO_AIR),
    "exchanger": (_NO_COLUMN, _NO_REACTION, _NO_LEVEL, _NO_AIR),
    "pump": (_NO_COLUMN, _NO_REACTION, _NO_COOLER, _NO_HEATER, _NO_LEVEL, _NO_AIR),
    "line": (_NO_COLUMN, _NO_REACTION, _NO_COOLER, _NO_HEATER, _NO_LEVEL, _NO_AIR),
    "receiver": (_NO_COLUMN, _NO_REACTION, _NO_COOLER, _NO_HEATER),
}


def proposed_reasons(kind: str) -> dict[str, str]:
    """By cause. None counts until an engineer confirms it."""
    return {cause: statement for statement in _USUALLY_TRUE.get(kind, ()) for cause in _RULED_OUT[statement]}


def still_open(lines: Iterable[Mapping[str, Any]]) -> list[str]:
    """The titles of a checklist's open causes, as it stands or as a revision froze it."""
    return [line["title"] for line in lines if line["state"] == "open"]
