"""What a known heat drives out of a vessel: boiled vapor, expanding liquid or gas, or dense contents."""

from collections.abc import Callable

from ..conditions.arrival import Arrival
from ..conditions.gas import gas_at
from ..conditions.place import at_device
from ..conditions.working import CaseWorking, library
from ..constants import GAS_CONSTANT
from ..refusal import missing
from ..units import kinds
from .boil_off import boil_off
from .boiling import boiling_temperature, latent_heat, show_boil_off
from .demand import Basis, Demand
from .supercritical import heating_starts, supercritical_load
from .thermal import expanding_liquid, show_expansion_flow

Heat = Callable[[float], float]  # puts q into the working, given the temperature of the contents


def typed_heat(work: CaseWorking) -> Demand:
    def heat(temperature: float) -> float:
        return work.read("q", "heat_input", kinds.HEAT_FLOW)

    return _heated_gas(work, heat) if work.case.holds_only_gas else heated_contents(work, heat)


def heated_contents(work: CaseWorking, heat_at: Heat) -> Demand:
    phase, case = work.conditions.phase, work.case
    if phase == "liquid":
        return expanding_liquid(work, heat_at)
    if phase == "two_phase":
        raise missing("flow", "Heat gives the flow of one phase only. Choose gas or liquid, or enter the flow.")
    if case.latent_heat is None and work.fluid.boils_over_range:
        return boil_off(work, heat_at)
    if case.latent_heat is None and is_supercritical(work):
        start = heating_starts(work, work.fluid)
        return supercritical_load(work, heat_at(start), work.fluid, start)
    latent, temperature = latent_heat(work), boiling_temperature(work)
    heat = heat_at(temperature)
    flow = show_boil_off(work, heat, latent)
    return Demand(flow, Arrival(phase, temperature), Basis(heat_input=heat, latent_heat=latent))


def is_supercritical(work: CaseWorking) -> bool:
    """Of a pure fluid."""
    fluid = work.fluid
    return fluid.boils and not fluid.boils_over_range and work.pressure_abs >= fluid.constants.critical_pressure


def _heated_gas(work: CaseWorking, heat_at: Heat) -> Demand:
    temperature = work.required("T", "temperature", kinds.ABSOLUTE_TEMPERATURE, ": the lowest at which it relieves")
    gas = gas_at(work, at_device(work), temperature)
    if gas.state:
        with library("specific_heat"):
            expansion, own = gas.fluid.expansion_coefficient(gas.state), gas.fluid.specific_heat(gas.state)
        work.looked_up("α", "Expansion coefficient", expansion, kinds.EXPANSION)
    else:
        c = work.factor(1, kinds.EXPANSION, (kinds.ABSOLUTE_TEMPERATURE, -1))
        # At a given pressure Z − 1 goes about as 1 / T³, so a gas that is denser than ideal grows faster.
        expansion = max(3 / gas.z - 2, 1) / gas.temperature
        work.step("α", "Expansion coefficient", f"{c}max(3 / Z − 2, 1) / T", expansion, kinds.EXPANSION)
    if work.case.specific_heat or not (gas.state or gas.k > 1):
        specific_heat = work.required("cp", "specific_heat", kinds.SPECIFIC_HEAT, " of the gas, or its k")
    elif gas.state:
        specific_heat = work.from_library("cp", "specific_heat", own, kinds.SPECIFIC_HEAT)
    else:
        equation = f"{work.number(GAS_CONSTANT, kinds.SPECIFIC_HEAT)} / M × k / (k − 1)"
        specific_heat = GAS_CONSTANT / gas.molecular_weight * gas.k / (gas.k - 1)
        work.step("cp", "Specific heat", equation, specific_heat, kinds.SPECIFIC_HEAT, field="specific_heat")
    heat = heat_at(temperature)
    flow = show_expansion_flow(work, heat, expansion, specific_heat, "API 521, 4.4.12")
    return Demand(flow, Arrival(work.conditions.phase, gas.temperature, gas=gas), Basis(heat_input=heat))
