"""An inlet, tail or header pipe, and its resistance."""

from dataclasses import dataclass, replace
from math import pi

from fluids.friction import friction_factor

from ..constants import exceeds
from ..inputs.tag import TagInput
from ..refusal import missing, refuse
from ..tables.fittings import FITTINGS, fitting_k
from ..tables.pipe_sizes import is_wider_than_pipe, nearest_nominal, pipe_bore
from ..units import kinds
from ..working import Working

ROUGHNESS = 0.046e-3


@dataclass(frozen=True)
class Pipe:
    side: str  # "inlet" or "outlet"
    bore: float
    length: float
    typed_k: float
    fittings: tuple[tuple[int, str], ...]
    nps: float | None
    schedule: str
    roughness: float = ROUGHNESS

    @property
    def area(self) -> float:
        return pi * self.bore**2 / 4

    @property
    def nominal(self) -> float:
        return self.nps or nearest_nominal(self.bore)

    @property
    def is_plain(self) -> bool:
        """With no fitting but an inlet's entrance."""
        others = [name for _, name in self.fittings if self.side != "inlet" or "entrance" not in name]
        return not others and not exceeds(self.typed_k, 0.5 if self.side == "inlet" and not self.fittings else 0)

    def smaller_than(self, nps: float) -> bool:
        """A bare bore counts as a nominal size as long as extra-strong pipe of that size is no wider."""
        return self.nps < nps if self.nps else exceeds(0.98 * pipe_bore(nps, "XS"), self.bore)

    def resized(self, nps: float) -> "Pipe":
        try:
            return replace(self, nps=nps, bore=pipe_bore(nps, self.schedule))
        except ValueError:
            return replace(self, nps=nps, bore=pipe_bore(nps, "STD"))

    def resistance(self, flow: float, viscosity: float, work: Working) -> float:
        """Total K in velocity heads. Needs the flow Wd and the viscosity μp in the working."""
        source = f"NPS {self.nps:g}, schedule {self.schedule}" if self.nps else ""
        origin = "table" if self.nps else "typed"
        work.given("Dp", "Bore", self.bore, kinds.BORE, origin=origin, note=source, field=f"{self.side}_pipe_id")
        work.given("Lp", "Length", self.length, kinds.LENGTH, origin="typed")
        c = work.constant(1, kinds.FLUX, (kinds.MASS_FLOW, 1), (kinds.BORE, -2))
        work.step("Gp", "Mass flux in the pipe", f"{c} × Wd / (π × Dp^2 / 4)", flow / self.area, kinds.FLUX)
        c = work.constant(1, kinds.NUMBER, (kinds.FLUX, 1), (kinds.BORE, 1), (kinds.VISCOSITY, -1))
        reynolds = work.step("Rep", "Reynolds number", f"{c} × Gp × Dp / μp", flow / self.area * self.bore / viscosity)
        friction = float(friction_factor(reynolds, self.roughness / self.bore))
        wall = f"roughness {self.roughness * 1e3:g} mm"
        work.given("f", "Darcy friction factor", friction, origin="computed", note=wall, reference="Colebrook")
        each = [(count, name, fitting_k(name, self.bore)) for count, name in self.fittings]
        parts = [f"{count} × {name} at {k:.3g}" for count, name, k in each] + [f"{self.typed_k:g} typed"] * bool(
            self.typed_k
        )
        fittings = self.typed_k + sum(count * k for count, _, k in each)
        work.given(
            "Kf",
            "Fittings",
            fittings,
            origin="computed",
            note=", ".join(parts),
            reference="Crane TP-410" if each else "",
        )
        c = work.constant(1, kinds.NUMBER, (kinds.LENGTH, 1), (kinds.BORE, -1))
        return work.step(
            "Kt", "Total resistance", f"f × {c} × Lp / Dp + Kf", friction * self.length / self.bore + fittings
        )


def bore_overruled(tag: TagInput, side: str) -> bool:
    """Where size and bore contradict each other, the narrower pipe counts."""
    nps, bore = getattr(tag, f"{side}_pipe_size"), getattr(tag, f"{side}_pipe_id")
    return bool(nps and bore) and is_wider_than_pipe(bore, nps)


def read_pipe(tag: TagInput, side: str) -> Pipe | None:
    nps, schedule, bore, length, fittings, k = (
        getattr(tag, f"{side}_pipe_{part}") for part in ("size", "schedule", "id", "length", "fittings", "k")
    )
    if nps is None and bore is None:
        if length is not None or fittings or k is not None:
            raise missing(
                f"{side}_pipe_id", "This pipe has a length or fittings but no size. Enter its bore or its nominal size."
            )
        return None
    if bore is not None and not bore_overruled(tag, side):
        nps = None
    else:
        try:
            bore = pipe_bore(nps, schedule)
        except ValueError:
            raise refuse(
                f"{side}_pipe_schedule",
                f"NPS {nps:g} is not made in schedule {schedule}. Choose another, or type the bore.",
            ) from None
    if side == "inlet" and k is None and not any("entrance" in name for _, name in fittings):
        fittings = (*fittings, (1, next(iter(FITTINGS))))
    return Pipe(side, bore, length or 0.0, k or 0.0, fittings, nps, schedule)
