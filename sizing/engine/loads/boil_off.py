"""A mixture boiled off step by step. The step that needs the largest area governs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..conditions.arrival import Arrival
from ..conditions.working import CaseWorking, library
from ..constants import fahrenheit
from ..equations.gas import coefficient
from ..fluids.fluid import Fluid, LibraryError, Portion, State
from ..fluids.isentrope import find_throat
from ..fluids.phases import Gas
from ..refusal import Refusal
from ..units import kinds
from .boiling import REFERENCE, show_boil_off
from .demand import Basis, BoilStep, Demand
from .supercritical import heating_starts, supercritical_load, worst_heating

LIMIT, HOTTEST = 0.9, 673.15
AMBIENT = fahrenheit(60)
_GASSY = 0.2  # share of vapor at ambient temperature, over which a composition is more likely a feed than a liquid
_BARELY_BEGUN, _DATA_END = 0.02, 1000.0
_FAILURES = (LibraryError, Refusal)
_CURE = "Type the latent heat and the temperature, with the vapor's composition"


class Run(NamedTuple):
    start: State
    steps: tuple[Portion, ...]
    areas: list[float]  # for each watt, by the gas formula
    worst: int
    worst_area: float  # with integration's say

    @property
    def governing(self) -> Portion:
        return self.steps[self.worst]


def boil_off(work: CaseWorking, heat_at: Callable[[float], float]) -> Demand:
    fluid = work.fluid
    limit = work.default("xb", "boil_off_limit", LIMIT, kinds.PERCENT)
    hottest = work.default("Tb", "boil_off_temperature", HOTTEST, kinds.ABSOLUTE_TEMPERATURE)
    with library("latent_heat", _CURE):
        starts = _starts(work)
        runs = []
        for index, (liquid, start) in enumerate(starts):
            with suppress(*_FAILURES if index else ()):
                steps = liquid.distil(start, limit, hottest)
                if steps and steps[-1].boiled < min(_BARELY_BEGUN, limit) and not work.case.boil_off_temperature:
                    steps = liquid.distil(start, limit, _DATA_END)  # its bulk boils hotter still, as a pure oil would
                if steps:
                    runs.append(_run(work, start, steps))
        if not runs:
            fluid = starts[0][0] if starts else fluid
            coldest = heating_starts(work, fluid)
            return supercritical_load(work, heat_at(coldest), fluid, coldest)
        run = max(runs, key=lambda run: run.worst_area)
        heat, last = heat_at(run.start.temperature), run.steps[-1]
        if last.boiled < limit - 1e-6 and last.state.temperature < hottest:
            dense = worst_heating(work, last.rest, last.state.temperature, hottest)
            if last.rest.supercritical_margin * dense.area_per_heat > run.worst_area:
                demand = supercritical_load(work, heat, last.rest, last.state.temperature, hottest, last.boiled)
                return replace(demand, basis=replace(demand.basis, steps=_steps(run._replace(worst=-1), heat)))
    step = run.governing
    _tell(work, run, limit, hottest)
    at = f"at {step.boiled * 100:.0f} % boiled, the step that needs most area"
    work.from_library("T", "temperature", step.state.temperature, kinds.ABSOLUTE_TEMPERATURE, at)
    work.from_library(
        "λ", "latent_heat", step.heat, kinds.ENTHALPY, "of that step, with the heat that warms the liquid"
    )
    flow = show_boil_off(work, heat, step.heat)
    arrival = Arrival("gas", step.state.temperature, fluid=step.vapor, state=step.state)
    return Demand(flow, arrival, Basis(heat_input=heat, latent_heat=step.heat, steps=_steps(run, heat)))


def _starts(work: CaseWorking) -> list[tuple[Fluid, State]]:
    """Each liquid that the composition may stand for, the likeliest first, at its bubble point."""
    fluid, operating, starts = work.fluid, work.tag.operating_temperature, []
    usual = operating or AMBIENT
    try:
        starts.append((fluid, fluid.saturated(work.pressure_abs, 0)))
    except LibraryError:
        pass
    except Refusal:  # a gassy feed would be liquid only in a cold at which it parts or freezes
        if fluid.at(work.pressure_abs, usual).quality is None:
            raise
    if starts and starts[0][1].temperature >= usual:
        return starts
    state = fluid.at(work.pressure_abs, usual)
    where = work.where(work.pressure_abs, usual)
    if state.quality is None:
        if operating and fluid.phase_of(state) == "gas":
            message = (
                f"At {where}, its operating temperature, the mixture holds no liquid. "
                "Give the composition of the liquid in the vessel."
            )
            work.warn("wrong-phase", message, fluid.reference)
        return starts
    if starts and not operating and state.quality < _GASSY:
        return starts
    said = f"At {where}, {state.quality * 100:.3g} % of the mixture's mass is vapor already"
    if operating:
        work.note("boil-off", f"{said}, so the liquid under it is boiled off.", REFERENCE)
        return [fluid.liquid_of(state)]
    message = f"{said}. The operating temperature is blank, so the liquid under that vapor is tried too. Type it."
    work.note("assumed-property", message, REFERENCE)
    return [fluid.liquid_of(state), *starts]


def _gas(step: Portion) -> Gas:
    vapor, temperature = step.vapor, step.state.temperature
    weight = vapor.constants.molecular_weight
    return Gas(vapor, temperature, weight, vapor.ideal_k(temperature), vapor.compressibility(step.state), step.state)


def _run(work: CaseWorking, start: State, steps: tuple[Portion, ...]) -> Run:
    gases = [_gas(step) for step in steps]
    areas = [
        1 / (step.heat * gas.critical_flux(float(coefficient(gas.k)), work.pressure_abs))
        for step, gas in zip(steps, gases, strict=True)
    ]
    best = areas.index(max(areas))
    densest = min(range(len(steps)), key=lambda index: gases[index].z)
    if best == densest or areas[densest] < gases[densest].z * areas[best] * 0.8:
        return Run(start, steps, areas, best, areas[best] * _shortfall(work, steps[best], areas[best]))
    # The formula falls shorter as Z falls, about in proportion, so another step may govern after all.
    ends = [_shortfall(work, steps[index], areas[index]) for index in (densest, best)]
    likely = np.array(areas) * np.interp([gas.z for gas in gases], [gases[densest].z, gases[best].z], ends)
    larger = {
        index: areas[index] * _shortfall(work, steps[index], areas[index]) for index in (best, int(likely.argmax()))
    }
    worst = max(larger, key=lambda index: larger[index])
    return Run(start, steps, areas, worst, larger[worst])


def _shortfall(work: CaseWorking, step: Portion, by_formula: float) -> float:
    """The area by integration over the formula's, and at least 1."""
    with suppress(LibraryError):
        return max(1 / (step.heat * find_throat(step.vapor, step.state, 0.1 * work.pressure_abs).flux * by_formula), 1)
    return 1.0


def _steps(run: Run, heat: float) -> tuple[BoilStep, ...]:
    return tuple(
        BoilStep(step.boiled, _gas(step), step.heat, heat / step.heat, heat * area, index == run.worst)
        for index, (step, area) in enumerate(zip(run.steps, run.areas, strict=True))
    )


def _tell(work: CaseWorking, run: Run, limit: float, hottest: float) -> None:
    step, last = run.governing, run.steps[-1]
    first, final = (work.show(state.temperature, kinds.TEMPERATURE) for state in (run.start, last.state))
    message = (
        f"The liquid boils from {first} to {final}, where {last.boiled * 100:.0f} % of its mass is gone. "
        f"The step at {step.boiled * 100:.0f} % needs most area."
    )
    if step is last and len(run.steps) > 1 and run.areas[-1] > 1.002 * run.areas[-2]:
        message += " It still grows there: type a higher limit if the heat can outlast it."
    if (
        last.state.temperature >= hottest
        and last.boiled < min(0.5, limit - 1e-6)
        and not work.case.boil_off_temperature
    ):
        _doubt_early_end(work, run, limit)
    if work.case.temperature is not None:
        message += " The typed temperature is not used."
    work.note("boil-off", message, REFERENCE)


def _doubt_early_end(work: CaseWorking, run: Run, limit: float) -> None:
    last = run.steps[-1]
    with suppress(*_FAILURES):
        bubble = last.rest.saturated(work.pressure_abs, 0)
        further = last.rest.distil(bubble, 1 - (1 - limit) / (1 - last.boiled), _DATA_END)
        if further and _run(work, bubble, further).worst_area < 1.25 * run.worst_area:
            return
    message = (
        f"The boil-off ends at {work.show(HOTTEST, kinds.TEMPERATURE)}, where oils crack, with only "
        f"{last.boiled * 100:.0f} % gone. Boiling on would need far more area: type the hottest boiling to allow for."
    )
    work.warn("boil-off", message, REFERENCE)
