"""Whether the devices are too small, or too large."""

from collections.abc import Iterator

from ..constants import exceeds
from ..devices.certified import coefficients_alone
from ..devices.selection import Selection, series_of
from ..findings import Finding, error, note, warning
from ..inputs.situation import SPRING_VALVES, VALVES
from ..solver.actual_area import least_diameter
from ..solver.outcome import Outcome, SizedCase
from ..tables.orifices import ALL_SIZES, orifice_series
from ..units.kinds import AREA, BORE, MASS_FLOW

OVERSIZED = 0.25
CHATTER = 0.5
VAPOR_LIKE = 0.75  # over the 0.74 that the handbook gives its spring valves on liquid
_MOST_ACTUAL = 1.25  # of a letter's effective area, in the listed makes from E up


def too_large(outcome: Outcome, proposal: str) -> Iterator[Finding]:
    if outcome.installation.rateable:
        return
    largest, each = series_of(outcome.tag)[-1], outcome.governing.sized.area / outcome.setting.count
    larger = (
        "Choose the large series, or split"
        if outcome.tag.device in VALVES and largest.area < orifice_series("large")[-1].area
        else "Split"
    )
    cure = f"Use {proposal}." if proposal else f"{larger} the load over several tags."
    message = (
        f"Each device needs {outcome.show(each, AREA)}, and the largest of the series, {largest.name}, has "
        f"{outcome.show(largest.area, AREA)}. {cure}"
    )
    yield error("too-large", message, "API 526")


def undersized(outcome: Outcome) -> Iterator[Finding]:
    installation = outcome.installation
    if installation.by_resistance:
        what, cure = "The line passes", "Enlarge or shorten the line."
    elif installation.tag is not outcome.tag and not outcome.tag.orifice:
        what, cure = "The best size of the series passes", "Use more valves, a larger tail pipe or another series."
    elif installation.certified:
        what, cure = "The certified capacity is", "Choose a larger device."
    elif outcome.tag.orifice or outcome.tag.net_flow_area:
        what, cure = "The installed size passes", "Choose a larger device."
    else:
        what, cure = "Against its tail pipe the device passes", "No larger one cures that: enlarge the tail pipe."
    for case in outcome.cases:
        if case.rated_flow and exceeds(case.flow, case.rated_flow):
            message = (
                f"{what} {outcome.show(case.rated_flow, MASS_FLOW)}, and the case needs "
                f"{outcome.show(case.flow, MASS_FLOW)}. {cure}"
            )
            yield error("undersized", message, "ASME VIII-1 UG-133(a)", case.name)


def _first_share(outcome: Outcome, selection: Selection) -> float:
    """Of the selected area, that opens at the first set pressure."""
    setting = outcome.setting
    return selection.sizes[0].area / selection.area if setting.additional_set_gauge > setting.set_gauge else 1.0


def chattering(outcome: Outcome) -> list[tuple[SizedCase, float]]:
    """The lesser cases that take under half of the first valve to open, each with the share that it takes."""
    selection = outcome.selection
    if not selection or outcome.tag.device not in SPRING_VALVES or selection.sizes[0].area <= ALL_SIZES["D"].area:
        return []
    first = _first_share(outcome, selection)
    shares = [(case, (case.utilisation or 0) / first) for case in outcome.cases if case is not outcome.governing]
    return [(case, share) for case, share in shares if exceeds(CHATTER, share)]


def normal_share(outcome: Outcome) -> float | None:
    """Of the first valve's capacity, that the normal flow takes; None unless that would make it chatter."""
    selection, rated = outcome.selection, outcome.governing.rated_flow
    if not (selection and rated and outcome.tag.normal_flow) or outcome.tag.device not in SPRING_VALVES:
        return None
    first = _first_share(outcome, selection)
    share = outcome.tag.normal_flow / (rated * first)
    return share if exceeds(CHATTER, share) and selection.sizes[0].area > ALL_SIZES["D"].area else None


def oversized(outcome: Outcome) -> Iterator[Finding]:
    selection, governing = outcome.selection, outcome.governing
    if not selection or outcome.tag.device not in SPRING_VALVES or selection.largest.area <= ALL_SIZES["D"].area:
        return
    if governing.utilisation and exceeds(OVERSIZED, governing.utilisation):
        smaller = "a smaller orifice" if outcome.tag.orifice or outcome.installation.certified else "another series"
        message = (
            f"The governing load is {governing.utilisation * 100:.1f} % of the rated flow. Under 25 % a spring valve "
            f"chatters: choose {smaller}, or a modulating pilot valve."
        )
        yield warning("oversized", message, "API 520 Part II, oversizing", governing.name)
    if normal := normal_share(outcome):
        message = (
            f"The normal flow takes {normal * 100:.2g} % of the first valve's capacity, and under 50 % it may chatter. "
            "Size a first valve on that flow, and set a second one higher for the rest."
        )
        yield note("chatter", message, "Spence sizing guidelines, 3(c)")
    staggered = outcome.setting.additional_set_gauge > outcome.setting.set_gauge
    first = (governing.rated_flow or 0) * selection.sizes[0].area / selection.area
    if staggered and first and exceeds(outcome.tag.normal_flow or 0, first):
        message = (
            f"The normal flow is {(outcome.tag.normal_flow or 0) / first * 100:.0f} % of the first valve's capacity, "
            "so "
            "the second would open too, on little flow. Size the first valve on the normal flow."
        )
        yield note("chatter", message, "Spence sizing guidelines, 3(c)")
    for case, share in chattering(outcome):
        message = (
            f"This case takes {share * 100:.2g} % of the first valve's capacity, and under 50 % it may chatter. "
            "Consider a small valve set first and a large one set higher."
        )
        yield note("chatter", message, "Spence sizing guidelines, 3(c)", case.name)


def certified_data(outcome: Outcome) -> Iterator[Finding]:
    tag, actual = outcome.tag, outcome.actual_area
    if actual and not outcome.installation.certified:
        each = outcome.show(actual / outcome.setting.count, AREA)
        message = (
            f"With this coefficient each valve needs an actual flow area of {each}, or a diameter of "
            f"{outcome.show(least_diameter(actual, outcome.installation), BORE)}. The letter is only API's nearest."
        )
        too_small = outcome.selection and actual > _MOST_ACTUAL * outcome.selection.area
        if too_small:
            message += (
                " Its valves are smaller than that, so the capacity shown does not hold: enter the certified area."
            )
        yield (warning if too_small else note)(
            "actual-area", message, "ISO 4126-7" if tag.code == "ISO 4126" else "ASME VIII-1 UG-131"
        )
    elif tag.code == "ISO 4126" and tag.device in VALVES and not outcome.installation.certified:
        message = (
            "ISO 4126-7 sizes on the maker's flow area and derated coefficient, and neither is given. "
            "This is a preliminary API 520 size: enter the certified data before purchase."
        )
        yield note("uncertified-data", message, "ISO 4126-7")


def liquid_coefficient(outcome: Outcome) -> Iterator[Finding]:
    """A liquid-only tag may give its coefficient in the general field, where a vapor one is easily put."""
    certified, kd = coefficients_alone(outcome.tag, outcome.installation.media), outcome.tag.certified_kd
    if not (kd and certified and certified.liquid and certified.liquid.field == "certified_kd"):
        return
    taken = f"Every case is liquid, so the certified coefficient, {kd:g}, is taken as the maker's for liquid."
    if exceeds(kd, VAPOR_LIKE):
        message = (
            f"{taken} Over {VAPOR_LIKE} it looks like one for vapor, which overstates the capacity. "
            "Enter the liquid one as “Certified coefficient, liquid”."
        )
        yield warning("liquid-coefficient", message, "ASME VIII-1 UG-131(b)(2)")
    else:
        yield note("liquid-coefficient", taken, "ASME VIII-1 UG-131(b)(2)")


def large_steam_valve(outcome: Outcome) -> Iterator[Finding]:
    inlet = outcome.largest_body and outcome.largest_body.body.inlet_nps
    steam = outcome.governing.phase == "steam"
    if steam and outcome.tag.device in SPRING_VALVES and inlet and inlet > 6:
        message = f"This steam valve has an inlet of {inlet:g} in. Over 6 in, consider more valves of a smaller size."
        yield note("large-steam-valve", message, "Spence sizing guidelines, 3(a)")
