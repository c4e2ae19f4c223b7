"""Typed values that the result does not rest on. None may pass in silence."""

import re
from collections.abc import Iterator, Mapping

from ..findings import Finding, note, warning
from ..inputs.case import VesselInput
from ..inputs.entry import FIELDS
from ..piping.pipe import bore_overruled
from ..solver.outcome import Outcome, SizedCase

# Leaving out one of these can only make the area smaller.
_DERATINGS = frozenset({"kc", "kd", "kb", "kw", "kp", "heat_input", "gas_flow", "liquid_flow"})
_TAG_FIGURES = ("kr", "certified_kb", "certified_kw", "noise_distance")
# Each of these is compared with the value that takes its place.
_CROSS_CHECKED = frozenset({"temperature", "quality", "built_up_back_pressure"})
_TWINS = {"molecular_weight": "specific_gravity", "density": "specific_gravity"}
NAMES_A_FIRE = re.compile(r"(?i)(?<!non-)(?<!non )\bfire\b(?! ?water)")
FIRE_UNSTATED = (
    "is named as a fire but has no fire scenario, so it gets the smaller overpressure of other cases, and the larger "
    "area. Set its scenario to fire to allow 21 %."
)


def _in_working(case: SizedCase) -> set[str]:
    return {step.field for step in case.whole_trail.steps if step.field and step.origin == "typed"}


def _left_out(case: SizedCase) -> Iterator[str]:
    record, used = case.conditions.case, _in_working(case) | _CROSS_CHECKED
    for one, other in _TWINS.items():
        if one in record.stored and (one in used or other in used):
            used |= {one, other}
    if record.scenario == "fire":
        used.add("latent_heat")  # for the sheet
    return (name for name in record.stored if FIELDS[name].numeric and name not in used and name not in record.origins)


def _left_out_of_tag(outcome: Outcome) -> Iterator[str]:
    tag = outcome.tag
    for name in _TAG_FIGURES:
        if name in tag.stored and name not in tag.origins and not any(name in _in_working(c) for c in outcome.cases):
            yield name
    for side in ("inlet", "outlet"):
        size, schedule = f"{side}_pipe_size", f"{side}_pipe_schedule"
        if f"{side}_pipe_id" in tag.stored and size in tag.stored:
            if not bore_overruled(tag, side):
                yield size
        elif size not in tag.stored and getattr(tag, schedule) != FIELDS[schedule].default:
            yield schedule


def unused_inputs(outcome: Outcome) -> Iterator[Finding]:
    unused = [*outcome.inputs.unused, *((None, name) for name in _left_out_of_tag(outcome))]
    unused += [(case.name, name) for case in outcome.cases for name in _left_out(case)]
    for case_name, name in unused:
        message = (
            f"“{FIELDS[name].label}” is filled in, but this {'case' if case_name else 'device'} does not use it. "
            + (
                "Clear it, or choose a fire scenario that is computed."
                if name in VesselInput.fields
                else "Clear it, or check the other choices."
            )
        )
        hot_source = name == "upstream_temperature" and (case_name, name) in outcome.inputs.unused
        yield (warning if hot_source or name in _DERATINGS else note)("unused-input", message, "Valve list", case_name)


def is_unstated_fire(case: Mapping[str, str]) -> bool:
    """The default scenario counts as none, since a stored case does not tell them apart."""
    return not FIELDS["scenario"].normal(case.get("scenario", "")) and bool(NAMES_A_FIRE.search(case.get("case", "")))


def unstated_fires(outcome: Outcome) -> Iterator[Finding]:
    for case in outcome.cases:
        if is_unstated_fire(case.conditions.case.stored):
            yield note("scenario-assumed", f"“{case.name}” {FIRE_UNSTATED}", "ASME VIII-1 UG-125(c)", case.name)
