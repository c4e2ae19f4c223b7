"""Columns that match no field, yet probably change the sizing. These are asked about, never just left out."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import Any

from sizing.engine.inputs.field import Field, Text, word_key
from sizing.engine.inputs.lists import Holds
from sizing.engine.refusal import BadValue
from sizing.engine.units.numbers import split_number

from .headers import holds_number
from .meanings import RELIEVING_PRESSURE
from .names import Vocabulary, is_unit, splits, takes_unit, unit_in
from .scales import without_scale
from .words import Words, tidy, words

# A header with one of these words holds another quantity than any input.
_NOT_INPUT = words("cdtp test tested hydrotest ambient date blowdown reseat utilisation utilization noise price cost")
# And with one of these a record of the past, unless nothing else gives its field.
_OF_THE_PAST = words("old previous by rev revision")
_RESULTS = [words(text) for text in ("rated capacity", "rated flow", "normal flow", "operating flow")]
_MARGIN = re.compile(r"(?i)margin|over-? ?design|(?:design|safety|sizing) ?factor")
_OF_ANOTHER_MARGIN = words(
    "operating set pressure temperature capacity area orifice spare actual rated incl including with"
)
_INPUT_AREAS = words("wetted exposed surface fire certified actual asme net")
# Bare decimals in these ranges may be a property of the gas, whatever the header calls it.
_TOLD_BY_SIZE = {"k": (1.0, 1.8), "z": (0.2, 1.2), "molecular_weight": (2.0, 250.0)}
_BARE_NUMBER = re.compile(r"([0-9]+(?:[.,][0-9]+)?)(?![0-9.,])[^A-Za-z]*")
_HINTS = {
    "back pressure": ("superimposed_back_pressure", "built_up_back_pressure"),
    "outlet pressure": ("superimposed_back_pressure", "built_up_back_pressure"),
    "discharge pressure": ("superimposed_back_pressure", "built_up_back_pressure"),
    "accumulation": ("overpressure",),
    "flare pressure": ("superimposed_back_pressure", "built_up_back_pressure"),
    "header pressure": ("superimposed_back_pressure", "built_up_back_pressure"),
    "downstream pressure": ("superimposed_back_pressure", "built_up_back_pressure"),
    "superimposed": ("superimposed_back_pressure",),
    "built up": ("built_up_back_pressure",),
    "rupture": ("inlet_disk",),
    "rd": ("inlet_disk",),
    "bursting": ("inlet_disk",),
    "burst disc": ("inlet_disk",),
    "pb": ("superimposed_back_pressure", "built_up_back_pressure"),
    "no installed": ("quantity",),
}
# A unit, or the entries themselves, can give away one of these whatever the header says.
_TOLD_BY_UNIT = (
    "set_pressure", "superimposed_back_pressure", "built_up_back_pressure", "mawp", "operating_pressure", "flow",
    "temperature", "density", "viscosity", "latent_heat", "heat_input",
)  # fmt: skip
_TOLD_BY_ENTRIES = ("device", "phase", "code")


def is_margin(header: str) -> bool:
    """One that the flow may or may not include. There is no field for it."""
    return bool(_MARGIN.search(header)) and not words(header[:150]) & _OF_ANOTHER_MARGIN


def changes_result(field: Field[Any]) -> bool:
    if isinstance(field, Text | Holds):
        return field.name in ("tag", "case", "fluid")
    return field.group != "installation"


def suspects(header: str, samples: Sequence[str], vocabulary: Vocabulary, taken: Collection[str]) -> list[str]:
    """The fields that an unmatched column may hold, the likeliest first. `taken` have a column already."""
    text = tidy(without_scale(header[:150]))
    unit = unit_in(text)
    name = next((name for name, rest in splits(text) if rest == unit), text)
    said, fields = words(name), vocabulary.fields
    hinted = [field for phrase, named in _HINTS.items() if words(phrase) <= said for field in named if field in fields]
    if not samples or (_is_result(said, taken) and not (hinted and fields[hinted[0]].numeric)):
        return []
    unit = unit or _unit_of(samples[0])
    spellings = [(spelling, field) for spelling, field in vocabulary.spellings if changes_result(fields[field])]
    keys = {word_key(spelling): field for spelling, field in spellings if not said < words(spelling)}

    misspelt = [keys[key] for key in get_close_matches(word_key(name), keys, 3, 0.84)]
    wider = [field for spelling, field in spellings if _within(words(spelling), said, text, spelling)]
    narrower = [field for spelling, field in spellings if len(said) > 1 and said < words(spelling)]
    by_unit = [field for field in _TOLD_BY_UNIT if unit and field in fields and takes_unit(fields[field], unit)]
    by_entries = [
        field
        for field in _TOLD_BY_ENTRIES
        if field in fields and 2 * sum(len(s) > 2 and _suits(fields[field], [s]) for s in samples) > len(samples)
    ]
    if hinted and said & {"factor", "correction"}:
        hinted = [field for field in ("kb", "kw") if field in fields] + hinted
    found = [field for field in hinted if fields[field].numeric or _suits(fields[field], samples)]
    found += [field for field in misspelt if field not in taken or _suits(fields[field], samples)]
    found += [field for field in wider + narrower if _suits(fields[field], samples)]
    found += [field for field in by_unit + by_entries if field not in taken]
    if "flow" in taken and takes_unit(fields["flow"], unit):
        found.append("flow")  # the load of another case, perhaps
    if said & _OF_THE_PAST:
        found = [field for field in found if field not in taken]
    elif not unit and "flow" in taken:
        found += [field for field in _told_by_size(samples) if field not in taken]
    return sorted(dict.fromkeys(found), key=lambda field: bool(unit) and not takes_unit(fields[field], unit))[:6]


def _is_result(said: Words, taken: Collection[str]) -> bool:
    if said & _NOT_INPUT or any(result <= said for result in _RESULTS):
        return True
    if said - {"calculated", "absolute", "abs", "p1"} == RELIEVING_PRESSURE:
        return "set_pressure" in taken  # some lists call their set pressure so
    if "orifice" in said and said & {"calculated", "required", "minimum"}:
        return True
    return ("area" in said and not said & _INPUT_AREAS) or said >= {"vapor", "density"} or said >= {"gas", "density"}


def _told_by_size(samples: Sequence[str]) -> list[str]:
    found = [_BARE_NUMBER.fullmatch(sample) for sample in samples if holds_number(sample)]
    texts = [number[1].replace(",", ".") for number in found if number and number[1].strip("0.,")]
    if not any("." in text for text in texts):
        return []
    inside = {name: sum(low <= float(text) <= high for text in texts) for name, (low, high) in _TOLD_BY_SIZE.items()}
    return [name for name, count in inside.items() if 3 * count > 2 * len(texts)]


def _within(spelled: frozenset[str], said: frozenset[str], header: str, spelling: str) -> bool:
    """M and W stand for too much else to count anywhere but at the start of a header."""
    return (
        bool(spelled)
        and spelled <= said
        and (spelling not in ("m", "w") or header.lower().startswith(spelling.lower()))
    )


def _unit_of(sample: str) -> str:
    try:
        rest = split_number(sample, ".")[1]
    except BadValue:
        return ""
    return rest if len(rest) > 1 and is_unit(rest) else ""


def _suits(field: Field[Any], samples: Sequence[str]) -> bool:
    if field.numeric:
        return any(map(holds_number, samples))
    if isinstance(field, Text):
        return False
    for sample in samples:
        try:
            if field.clean(sample):
                return True
        except BadValue:
            continue
    return False
