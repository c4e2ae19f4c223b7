"""Cells that mean something only beside others of their row: a vapor and a liquid flow, a tick, a zero."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from sizing.engine.constants import ATMOSPHERE
from sizing.engine.inputs.case import CaseInput
from sizing.engine.inputs.entry import FIELDS
from sizing.engine.inputs.field import word_key
from sizing.engine.inputs.situation import COMPUTED_SCENARIOS, PHASES, Situation
from sizing.engine.refusal import BadValue
from sizing.engine.units.kinds import GAUGE
from sizing.engine.units.numbers import exact, split_number
from sizing.lists.files.headings.meanings import BELLOWS, FIRE, UNLESS_ONE, VARIABLE

from .marks import LIKE_THOUSANDS, UNKNOWN

Values = dict[str, str]
_TWINS = {"density": "specific_gravity", "molecular_weight": "specific_gravity"}


class Share(NamedTuple):
    """What a column with a role gives. `text` is in stored form, but for a tick."""

    role: str
    text: str


def combine(name: str, shares: Sequence[Share], values: Values) -> str:
    """Sets in `values` what the shares of one field amount to, and returns any notice. Raises BadValue."""
    notices = []
    for role, text in shares:
        if role == VARIABLE:
            notices.append(_add_variable(text, values))
        elif role == FIRE:
            notices.append(_fire(text, values))
        elif name == "device":
            _device(role, text, values)
        elif text != "1" if role == UNLESS_ONE else _is_of_phase(role, values.get("phase", "")):
            _set(values, name, text)
    return "".join(notices[:1])


def _set(values: Values, name: str, text: str) -> None:
    if values.get(name, "") not in ("", text):
        raise BadValue(f"This row gives both “{values[name]}” and “{text}” for {name}. Keep one.")
    values[name] = text


def _is_of_phase(role: str, phase: str) -> bool:
    return not phase or (role == "liquid") == (phase in ("liquid", "two_phase"))


def settle_flows(values: Values, of_steam: bool) -> str:
    """A list with a column for each phase fills one of them for most cases. Returns any notice; raises BadValue."""
    phase, given = values.get("phase", ""), [name for name in ("gas_flow", "liquid_flow") if values.get(name)]
    if len(given) == 2:
        if phase not in ("", "two_phase"):
            raise BadValue(f"This row has a vapor and a liquid flow, but its phase is {phase}. Make it two-phase.")
        values["phase"] = "two_phase"
        return "" if phase else "a vapor and a liquid flow, so read as two-phase."
    role = given[0].removesuffix("_flow")
    if phase == "two_phase" and (role == "gas" or values.get("flow")):
        return ""  # the engine asks for the other flow
    if not _is_of_phase(role, phase):
        raise BadValue(f"The phase is {phase}, but the flow stands in the {role} column. Make them agree.")
    _set(values, "flow", values[given[0]])
    of_steam |= word_key(values.get("fluid", "")).endswith(("steam", "water"))
    values |= {given[0]: "", "phase": phase or ("steam" if of_steam and role == "gas" else role)}
    return ""


def _add_variable(text: str, values: Values) -> str:
    field = FIELDS["superimposed_back_pressure"]
    parts = [field.quantity(stored) for stored in (text, values.get(field.name)) if stored]
    if len(parts) > 1 and any(part.kind is not GAUGE for part in parts):
        raise BadValue("A constant and a variable back pressure are added, so give both as gauge pressures.")
    unit = parts[0].unit
    values[field.name] = field.clean(exact(round(unit.from_si(sum(part.si for part in parts)), 9)), unit.name, ".")
    if parts[0].number:
        values["superimposed_variable"] = "yes"
    return "the variable back pressure was added to the constant one." if len(parts) > 1 and parts[0].number else ""


def _is_ticked(text: str) -> bool:
    return FIELDS["inlet_disk"].clean(re.sub(r"(?i)^(yes|no)\b.*", r"\1", text)) == "yes"


def _fire(text: str, values: Values) -> str:
    if not _is_ticked(text) or values.get("scenario") or "not govern" in text:
        return ""
    if "governs" in text or word_key(values.get("case", "")) in ("fire", "externalfire", "firecase", "poolfire"):
        values["scenario"] = "fire"
        if "supplemental" in text:
            values["supplemental"] = "yes"
        return ""
    return "fire is ticked, but nothing says that this flow is the fire's. It is sized without the fire's 21 %."


def _device(role: str, text: str, values: Values) -> None:
    try:
        ticked = _is_ticked(text)
    except BadValue:
        if role != BELLOWS or values.get("device") != BELLOWS:
            raise
        values["bellows_material"] = FIELDS["bellows_material"].clean(text)  # under Materials
        return
    if ticked:
        _set(values, "device", role)
    elif values.get("device") == role:
        raise BadValue(f"The device is {role}, but this says that it is not. Make them agree.")


def staged_pressures(text: str, decimal: str, values: Values) -> Values:
    """The set pressures of several devices, as our sheet prints them. For one device they may be an old and a new."""
    field = FIELDS["set_pressure"]
    try:
        first, second = (field.clean(part.partition(" (")[0], "", decimal) for part in text.split(" / "))
        one, other = field.quantity(first), field.quantity(second)
    except ValueError:
        return {}
    several = values.get("quantity", "") not in ("", "1") or "+" in values.get("orifice", "")
    if several and one.unit is other.unit and one.si <= other.si and not values.get("additional_set_pressure"):
        return {"set_pressure": first, "additional_set_pressure": second}
    return {}


def share_of_set(percent: str, values: Values) -> str:
    """A built-up back pressure that is given in percent; "" unless the row has a gauge set pressure."""
    if not values.get("set_pressure", "").endswith("g"):
        return ""
    whole = FIELDS["set_pressure"].quantity(values["set_pressure"])
    try:
        share = split_number(percent, "," if "," in percent else ".")[0] / 100
        return FIELDS["built_up_back_pressure"].clean(exact(round(share * whole.number, 9)), whole.unit.name, ".")
    except BadValue:
        return ""


def is_own_scenario(text: str, values: Values) -> bool:
    """A cause in the plant's own words. A misspelt choice is not, nor a row with the inputs of a computed flow."""
    computes = any(stored and FIELDS[name].group in ("load", "vessel") for name, stored in values.items())
    misspelt = get_close_matches(word_key(text[:60]), CaseInput.scenario.spellings, 1, 0.88)
    return 4 < len(text) <= 60 and text[0].isalpha() and not computes and not misspelt


def applies(name: str, values: Values) -> bool:
    """Whether the row's sizing may need the field, so that a 0 in it cannot stand for a blank."""
    if name == "flow":
        return values.get("scenario") not in COMPUTED_SCENARIOS
    if name in ("gas_flow", "liquid_flow"):
        return False
    situation, field = Situation.of(values, values), FIELDS[name]
    phases = [situation.phase] if situation.phase else list(_likely_phases(values))
    if name == "viscosity":
        return bool({"liquid", "two_phase"} & set(phases))
    if any(values.get(other) for pair in _TWINS.items() if name in pair for other in pair if other != name):
        return False
    return not field.when or any(field.when(situation._replace(phase=phase)) for phase in phases)


def is_stand_in(name: str, values: Values) -> bool:
    """Whether a 0 that the field could hold cannot be meant in this row."""
    phase = values.get("phase", "")
    if name == "quality":
        return phase in ("gas", "steam")
    if name == "temperature":
        return phase == "steam"
    return name == "mawp" or (FIELDS[name].when is not None and not applies(name, values))


def _likely_phases(values: Values) -> Iterator[str]:
    gas, liquid = bool(values.get("molecular_weight")), bool(values.get("density"))
    if word_key(values.get("fluid", "")).endswith("steam"):
        yield "steam"
    else:
        yield from PHASES if gas == liquid else ["gas"] if gas else ["liquid"]


def covers_total(total: str, unit: str, decimal: str, values: Values) -> bool:
    """Whether the row's two back pressures account for its total, which then adds nothing."""
    level, built_up = FIELDS["superimposed_back_pressure"], FIELDS["built_up_back_pressure"]
    in_doubt = decimal == UNKNOWN and bool(LIKE_THOUSANDS.match(total))
    try:
        stated = level.quantity(level.clean(total.partition(" (")[0], unit, "." if in_doubt else decimal))
    except BadValue:
        return False
    parts = [field.quantity(values[field.name]) for field in (level, built_up) if values.get(field.name)]
    whole, *shares = (part.gauge(ATMOSPHERE) if part.kind in level.kinds else part.si for part in (stated, *parts))
    # Only the very sum proves that the point is a decimal point.
    return (abs(whole - sum(shares)) if in_doubt else whole - sum(shares)) <= 0.01 * abs(whole) + 100
