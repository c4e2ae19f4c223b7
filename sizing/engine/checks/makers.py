"""A letter against real valves, and typed certified data against their listed series."""

import re
from collections.abc import Iterator
from math import pi, sqrt

from ..constants import INCH, exceeds
from ..devices.certified import read_certified
from ..devices.makers import coefficient_of, made_named, sizes_for, with_certified_data
from ..findings import Finding, error, note, warning
from ..inputs.series import listed_named, listed_series
from ..inputs.situation import VALVES
from ..solver.made import why_unsuited
from ..solver.outcome import Outcome
from ..tables.pipe_sizes import pipe_bore
from ..units.kinds import AREA, BORE, GAUGE
from ..working import Working

_SAFE_IN_ANY_MAKE = 0.85  # no listed valve of a letter is under this share of its effective capacity
_ROUNDING = 0.01
_WIDEST_USUAL = 0.85  # of the inlet's bore; the standard bodies reach 0.75
_SIZE_IN_MODEL = re.compile(r"(?<![0-9])(?:(19[0-9]{3})|(?:26|[1-4]9[0-9]{2}(?:-[0-9]{0,2})?)([D-W])(?![a-z]{2}))")


def thin_margin(outcome: Outcome) -> Iterator[Finding]:
    installation, selection = outcome.installation, outcome.selection
    if installation.certified or not selection or len(selection.distinct) > 1 or outcome.tag.device not in VALVES:
        return
    if not _SAFE_IN_ANY_MAKE < max(case.utilisation or 0 for case in outcome.cases) <= 1:
        return
    if any(case.sized.method == "uncertified" for case in outcome.cases):
        return
    short, reliefs, work = [], [case.relief for case in outcome.cases], Working(outcome.units)
    named, is_named = listed_named(f"{outcome.tag.manufacturer} {outcome.tag.model_number}"), False
    for series in listed_series():
        made = made_named(series, selection.name)
        if (
            not made
            or made not in sizes_for(series, installation.media, 0)
            or why_unsuited(series, installation, reliefs)
        ):
            continue
        certified = read_certified(with_certified_data(outcome.tag, series, made), installation.media, False)
        assert certified
        used = max(
            case.sized.area / certified.equivalent_area(case.relief.nozzle, case.sized, outcome.setting.count, work)
            for case in outcome.cases
        )
        if exceeds(used, 1):
            is_named |= series is named
            short.append(f"{series.name} ({used * 100:.1f} %)")
    if short:
        message = (
            f"The {selection.name} of some makes is certified under the standard's, and would be overloaded: "
            f"{', '.join(short)}. Check each offer on its certified data."
        )
        yield (warning if is_named else note)("thin-margin", message, "Makers' published data")


def size_in_model(outcome: Outcome) -> Iterator[Finding]:
    """A model number names a size, but selects only its series."""
    tag, selection = outcome.tag, outcome.selection
    for model in (tag.maker_series, tag.model_number):
        if not (found := _SIZE_IN_MODEL.search(model)):
            continue
        series = outcome.inputs.series or listed_named(f"{tag.manufacturer} {tag.model_number}")
        made = made_named(series, found[1] or found[2]) if series else None
        if made and selection and made.name != selection.name:
            message = (
                f"“{model}” is a size {made.name}, but this is rated as {selection.name}. Correct the model number, "
                "or rate that valve by its installed size or certified data."
            )
            yield warning("series-differs", message, "Makers' published data")
            return


def listed_data(outcome: Outcome) -> Iterator[Finding]:
    series, installation, tag = outcome.inputs.series, outcome.installation, outcome.tag
    if not series:
        return
    reference = series.source
    if installation.tag is not tag:
        yield note(
            "maker-to-confirm",
            f"The size rests on published data of {series.name}. The maker confirms them.",
            reference,
        )
        return
    if problem := why_unsuited(series, installation, [case.relief for case in outcome.cases]):
        yield warning("series-differs", problem.message, reference)
    if not (made := installation.made):
        size = outcome.selection.name if outcome.selection else "this large"
        message = f"{series.name} lists no size {size}, so the certified data could not be compared."
        yield warning("series-differs", message, reference)
        return
    certified = installation.certified
    assert certified
    for medium, rating in (("vapor", certified.vapor), ("liquid", certified.liquid)):
        listed = coefficient_of(made, medium)
        if not (rating and listed):
            continue
        excess = rating.product / (made.area * listed) - 1
        area_differs = bool(tag.certified_area and abs(tag.certified_area / made.area - 1) > _ROUNDING)
        if abs(excess) > _ROUNDING or area_differs:
            message = (
                f"{series.name} lists size {made.name} with {outcome.show(made.area, AREA)} and {listed:g} for "
                f"{medium}. "
                f"The data given mean {abs(excess) * 100:.1f} % {'more' if excess > 0 else 'less'} capacity, and are "
                "used. "
                "Ask for the certificate."
            )
            yield (warning if excess > _ROUNDING else note)("series-differs", message, reference)


def wide_throat(outcome: Outcome) -> Iterator[Finding]:
    certified, choice = outcome.installation.tag.certified_area, outcome.largest_body
    if not (choice and (nps := choice.body.inlet_nps) and (certified or outcome.tag.inlet_size)):
        return
    if not certified and outcome.tag.device not in VALVES:
        return
    # A real valve's throat is no narrower than its letter's effective area.
    area = certified or (outcome.actual_area or 0) / outcome.setting.count or choice.body.size.area
    throat, bore = sqrt(4 * area / pi), pipe_bore(nps, "STD")
    if exceeds(throat, 1.02 * max(bore, nps * INCH)):
        message = (
            f"The {'certified area' if certified else 'size'} means a throat of {outcome.show(throat, BORE)}, wider "
            f"than the {nps:g} in inlet. "
            "Check the area, the installed size and the inlet size."
        )
        yield error("throat-too-wide", message, "ASME VIII-1 UG-131(e)(4)")
    elif not certified and not outcome.actual_area and throat > _WIDEST_USUAL * bore:
        message = (
            f"The {choice.body.size.name} orifice has a throat of at least {outcome.show(throat, BORE)}, nearly the "
            f"bore of the {nps:g} in inlet. Enlarge the inlet, or enter the maker's certified data."
        )
        yield warning("body-rating", message, "API 526")
    elif certified and outcome.installation.tag is outcome.tag and not 0.15 - 1e-9 <= throat / bore <= 0.75 + 1e-9:
        message = (
            f"The throat is {throat / bore:.2f} of the {nps:g} in inlet's bore. Outside 0.15 to 0.75 a certified "
            "coefficient needs tests of its own: confirm that the maker's covers this size."
        )
        yield note("beta-ratio", message, "ASME VIII-1 UG-131(e)(4)")


def nominal_pressures(outcome: Outcome) -> Iterator[Finding]:
    """A PN flange stands its number in bar when cold, and less when hot."""
    sides = (
        ("inlet", outcome.tag.inlet_pn, outcome.setting.highest_set_gauge),
        ("outlet", outcome.tag.outlet_pn, outcome.outlet_gauge),
    )
    for side, number, pressure in sides:
        if not number:
            continue
        said = f"The {side} is PN {number}, and sees {outcome.show(pressure, GAUGE)}."
        if exceeds(pressure, float(number) * 1e5):
            yield error("flange-too-weak", f"{said} Choose a higher PN.", "EN 1092-1")
        elif outcome.body_temperature > 323.15 and pressure > 0.5e5 * float(number):
            yield warning(
                "body-rating",
                f"{said} Over 50 °C a flange stands less than its PN: check it for its material.",
                "EN 1092-1",
            )
