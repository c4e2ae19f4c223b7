"""A liquid that boils at the relieving pressure: its temperature, and the heat that each kilogram carries off."""

from contextlib import suppress

from ..conditions.working import CaseWorking, library
from ..equations import fire
from ..fluids.fluid import LibraryError, State
from ..refusal import missing
from ..units import kinds

REFERENCE = "API 521, 4.4.13"


def show_boil_off(work: CaseWorking, heat: float, latent: float) -> float:
    c = work.factor(1, kinds.MASS_FLOW, (kinds.HEAT_FLOW, 1), (kinds.ENTHALPY, -1))
    flow = fire.boil_off(heat=heat, latent_heat=latent)
    work.step("W", "Vapor boiled off", f"{c}q / λ", flow, kinds.MASS_FLOW, REFERENCE, field="flow")
    return flow


def boiling_temperature(work: CaseWorking) -> float:
    if typed := work.typed_temperature():
        return typed
    if not work.fluid.boils:
        raise missing("temperature", "Enter the temperature at which the liquid boils at the relieving pressure.")
    with library("temperature"):
        if work.fluid.boils_over_range:
            dew = work.fluid.saturated(work.pressure_abs, 1)
        else:
            dew = _both_sides(work, work.pressure_abs)[1]
    return work.from_library("T", "temperature", dew.temperature, kinds.ABSOLUTE_TEMPERATURE, "boiling at P1")


def latent_heat(work: CaseWorking) -> float:
    fluid = work.fluid
    if fluid.boils_over_range:
        message = "With a typed latent heat, the composition is taken as the vapor's. Clear it to boil off a liquid."
        work.note("boil-off", message, REFERENCE)
    if work.case.latent_heat or not fluid.boils:
        cure = " at the relieving pressure, or pick a known fluid or give its composition"
        return work.required("λ", "latent_heat", kinds.ENTHALPY, cure)
    critical = fluid.constants.critical_pressure
    with library("latent_heat", "Type the latent heat and the temperature"):
        bubble, dew = _both_sides(work, work.pressure_abs)
        share = fluid.latent_share(dew.temperature)
        detail = "boiling at P1" if share == 1 else "boiling at P1; tabulated, since this vapor's molecules pair up"
        latent = work.from_library("λ", "latent_heat", share * (dew.enthalpy - bubble.enthalpy), kinds.ENTHALPY, detail)
        if work.pressure_abs <= fire.NEAR_CRITICAL * critical:
            return latent
        low, high = _both_sides(work, fire.NEAR_CRITICAL * critical)
    onset = work.looked_up(
        "λ8",
        "Latent heat at 80 % of the critical pressure",
        fluid.latent_share(high.temperature) * (high.enthalpy - low.enthalpy),
        kinds.ENTHALPY,
    )
    ratio = work.looked_up("rρ", "Density of the vapor over the liquid's", dew.density / bubble.density)
    message = (
        f"P1 is {work.pressure_abs / critical * 100:.0f} % of the critical pressure. The latent heat vanishes there, "
        "so the heat for each kilogram that leaves the vessel is used, up to the latent heat at 80 %."
    )
    work.note("near-critical", message, "prvweb manual, Methods")
    effective = fire.near_critical_latent_heat(latent_heat=latent, density_ratio=ratio, at_onset=onset)
    equation = "max(λ, min(λ8, λ / (1 − rρ)))"
    return work.step(
        "λ", "Latent heat near the critical point", equation, effective, kinds.ENTHALPY, field="latent_heat"
    )


def _both_sides(work: CaseWorking, pressure_abs: float) -> tuple[State, State]:
    """Next to the critical point the library may not tell them apart, and the nearest pair that it can then serves."""
    fluid, critical = work.fluid, work.fluid.constants.critical_pressure
    for share in (0.9999, 0.998, 0.99, 0.98) if pressure_abs < critical else ():
        with suppress(LibraryError):
            bubble, dew = (fluid.saturated(min(pressure_abs, share * critical), quality) for quality in (0, 1))
            if dew.density < 0.99 * bubble.density and dew.enthalpy > bubble.enthalpy:
                return bubble, dew
    raise LibraryError(f"{fluid.name} does not boil at this pressure")
