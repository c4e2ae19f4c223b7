"""Inlet loss, exit velocity and pipe sizes. One pipe serves all cases, so its fault is told once, at its worst."""

from collections.abc import Iterable, Iterator

from ..constants import exceeds
from ..findings import Finding, error, note, warning
from ..inputs.situation import VALVES
from ..piping.lines import INLET_LIMIT
from ..piping.pipe import bore_overruled
from ..solver.installed import InletLoss, TailPipe
from ..solver.outcome import Outcome
from ..units.kinds import BORE, DIFFERENCE

HIGH_MACH = 0.8


def pipe_that_passes(pipes: Iterable[InletLoss | TailPipe | None]) -> str:
    sizes = [(pipe and pipe.smallest_nps) or 0 for pipe in pipes]
    return f" The smallest pipe that passes is {max(sizes):g} in." if all(sizes) else ""


def pipe_losses(outcome: Outcome) -> Iterator[Finding]:
    losses = {case.name: inlet for case in outcome.cases if (inlet := case.installed.inlet)}
    over = {name: inlet for name, inlet in losses.items() if inlet.choked or exceeds(inlet.share, INLET_LIMIT)}
    if over and outcome.tag.device in VALVES:
        worst = max(over.values(), key=lambda inlet: (inlet.choked, inlet.share))
        percent = f"{'up to ' * (len(over) > 1)}{max(worst.share * 100, 3.01):.2f}"
        loss = (
            "The inlet pipe chokes before it passes the rated flow"
            if worst.choked
            else f"The inlet pipe loses {percent} % of the set pressure"
        )
        risk = (
            "Remote sensing keeps the pilot steady, but the capacity still falls"
            if outcome.tag.remote_sensing
            else "The valve may chatter"
        )
        message = f"{loss}, and the limit is 3 %. {risk}: enlarge or shorten the pipe.{pipe_that_passes(over.values())}"
        yield from (
            warning("inlet-loss", message, "API 520 Part II, inlet loss; ASME VIII-1 M-7(a)", name) for name in over
        )
    machs = {case.name: tail.exit_mach or 0 for case in outcome.cases if (tail := case.installed.tail)}
    for name in (name for name, mach in machs.items() if exceeds(mach, HIGH_MACH)):
        message = (
            f"The tail pipe's exit reaches Mach {max(machs.values()):.2f}. Over 0.8, check it for noise and acoustic "
            "fatigue, or enlarge it."
        )
        yield note("exit-mach", message, "API 521, discharge piping", name)


def starved_inlet(outcome: Outcome) -> Iterator[Finding]:
    """Up to 3 % the code takes a valve's inlet loss as allowed for. Past that, it comes off the capacity."""
    device, setting = outcome.tag.device, outcome.setting
    for case in outcome.cases:
        loss, used = case.installed.inlet.loss if case.installed.inlet else 0, case.utilisation
        if not loss or not used or exceeds(used, 1) or device == "rupture_disk":
            continue
        if device in VALVES and not exceeds(loss, INLET_LIMIT * setting.set_gauge):
            continue
        if not outcome.tag.modulating:
            loss *= used**2  # at the required flow
        pressure = case.conditions.pressure_abs
        left = min(1 - loss / pressure, max(1 - loss / (pressure - case.back_abs), 0) ** 0.5)
        if exceeds(used, left):
            message = (
                f"At the required flow the inlet pipe loses about {outcome.show(loss, DIFFERENCE)}, which leaves the "
                f"device {max(left, 0) * 100:.0f} % of its capacity; the case needs {used * 100:.0f} %. "
                "Enlarge or shorten the pipe."
            )
            yield warning("inlet-capacity", message, "ASME VIII-1 UG-135(b)(1), M-9", case.name)


def pipe_sizes(outcome: Outcome) -> Iterator[Finding]:
    choice = outcome.largest_body
    for pipe in outcome.installation.pipes:
        title = "inlet pipe" if pipe.side == "inlet" else "tail pipe"
        if getattr(outcome.tag, f"{pipe.side}_pipe_length") is None:
            message = f"The {title} has no length, so only its fittings count. Type the length, even if it is 0."
            yield warning(f"{pipe.side}-length", message, "API 520 Part II")
        if bore_overruled(outcome.tag, pipe.side):
            message = (
                f"The {title}'s bore is wider than NPS {pipe.nps:g} pipe, so the size counts, with a bore of "
                f"{outcome.show(pipe.bore, BORE)}. Correct or clear one of the two."
            )
            yield warning(f"{pipe.side}-bore", message, "ASME B36.10")
        nps = choice and getattr(choice.body, f"{pipe.side}_nps")
        if nps and pipe.smaller_than(nps):
            size = f"{pipe.nps:g} in" if pipe.nps else f"{outcome.show(pipe.bore, BORE)} in bore"
            message = (
                f"The {title}, {size}, is smaller than the device's {nps:g} in {pipe.side}. Make it at least that size."
            )
            reference = "ASME VIII-1 UG-135(b)(1)" if pipe.side == "inlet" else "ASME VIII-1 UG-135(f), M-8(a)"
            yield error("pipe-too-small", message, reference)
