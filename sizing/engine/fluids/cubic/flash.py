"""The state of one composition from any two of its properties. It gives a checked answer, or a LibraryError."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from math import exp, log

import numpy as np
from fluids.numerics import brenth

from ...constants import GAS_CONSTANT as R
from ...equations.gas import Values
from ..fluid import Held, LibraryError
from .envelope import from_wilson, settled, solve_cold, trace
from .equation import CRITICAL_PACKING, Equation, Phase, Root
from .split import BETA, LN_P, LN_T, Split, solve_split, unknowns_of, vapor_fraction
from .stability import incipient_ln_k

COLDEST, HOTTEST = 10.0, 1500.0


class Single:
    """One stable phase."""

    def __init__(self, phase: Phase, temperature: float, pressure: float) -> None:
        self.phase, self.temperature, self.pressure = phase, temperature, pressure

    def mean(self, name: str) -> float:
        return float(getattr(self.phase, name))


Found = Single | Split


def _real(split: Split | None) -> Split | None:
    return split if split and -1e-9 <= split.beta <= 1 + 1e-9 else None


class Flash:
    def __init__(self, equation: Equation, z: Values) -> None:
        self.equation, self.z = equation, z
        self._lines: dict[float, list[Split]] = {}

    @cached_property
    def critical_temperature(self) -> float:
        """Li's rule, which only names a single dense phase as liquid or gas."""
        volumes = self.z * self.equation.b
        return float(volumes @ self.equation.tc / volumes.sum())

    @cached_property
    def critical_pressure(self) -> float:
        """Kay's rule. A mixture's own lies higher."""
        return float(self.z @ self.equation.pc)

    def single(self, temperature: float, pressure: float, root: Root = "stable") -> Single:
        return Single(
            self.equation.phase(self.equation.isotherm(temperature), pressure, self.z, root), temperature, pressure
        )

    def at(self, pressure: float, temperature: float) -> Found:
        single = self.single(temperature, pressure)
        ln_k = self._unstable(single) if self.equation.size > 1 else None
        if ln_k is None:
            return single
        at, held = self.equation.isotherm(temperature), {LN_T: log(temperature), LN_P: log(pressure)}
        for rounds in (3, 12, 60, 300):
            for _ in range(rounds):
                x = self.z / (1 + vapor_fraction(self.z, ln_k) * np.expm1(np.clip(ln_k, -35, 35)))
                y = x * np.exp(np.clip(ln_k, -200, 200))
                ln_k = self.equation.fugacity(at, pressure, x / x.sum(), "liquid")[0]
                ln_k -= self.equation.fugacity(at, pressure, y / y.sum(), "gas")[0]
            guess = unknowns_of(ln_k, temperature, pressure, vapor_fraction(self.z, ln_k))
            split = solve_split(self.equation, self.z, guess, held)
            if split and not _real(split) and min(abs(split.beta), abs(split.beta - 1)) < 1e-4:
                return single  # on the boundary itself
            if _real(split) and split and self._gibbs(split) <= self._gibbs(single) + 1e-8:
                return split
        raise LibraryError("it finds no equilibrium of the two phases here")

    def _gibbs(self, found: Found) -> float:
        return found.mean("enthalpy") / (R * found.temperature) - found.mean("entropy") / R

    def _unstable(self, single: Single) -> Values | None:
        return incipient_ln_k(self.equation, self.equation.isotherm(single.temperature), single.pressure, single.phase)

    def line(self, beta: float) -> list[Split]:
        if beta not in self._lines:
            self._lines[beta] = list(trace(self.equation, self.z, beta))
        return self._lines[beta]

    def boundary(self, beta: float, which: int, value: float) -> Split | None:
        """The bubble point (0) or the dew point (1) at a temperature or pressure: the first, coming from under it."""
        held = {BETA: beta, which: log(value)}
        given = (value, None) if which == LN_T else (None, value)
        split = solve_cold(self.equation, self.z, from_wilson(self.equation, self.z, beta, *given), held)
        # Far from critical there is one such point. Nearer, only following the line tells which this is.
        if split and split.vapor.packing > 5 * split.liquid.packing and self._rises(split):
            return split
        if self.equation.size == 1 and value >= (
            self.critical_temperature if which == LN_T else self.critical_pressure
        ):
            return None
        for before, after in pairwise(self.line(beta)):
            low, high = before.unknowns[which], after.unknowns[which]
            if min(low, high) <= log(value) <= max(low, high):
                guess = before.unknowns + (after.unknowns - before.unknowns) * (log(value) - low) / (high - low)
                return solve_split(self.equation, self.z, guess, held)
        dissolved = which == LN_T and beta == 0  # such a gas comes out as the pressure falls, however the line runs
        return split if split and (dissolved or self.equation.size == 1) else None

    def meets_envelope(self, entropy: float, under: float) -> Split | None:
        """The highest point of the bubble or dew line that has this entropy, under this pressure."""
        met = []
        for before, after in pairwise([*self.line(0), *reversed(self.line(1))]):
            low, high = before.mean("entropy"), after.mean("entropy")
            if min(low, high) <= entropy < max(low, high) and min(before.pressure, after.pressure) < under:
                share = (entropy - low) / (high - low)
                nearer = after if share > 0.5 else before
                # Between the two lines lies the critical point, where the nearer end must do.
                same = before.beta == after.beta
                guess = before.unknowns + share * (after.unknowns - before.unknowns) if same else nearer.unknowns
                split = solve_split(
                    self.equation, self.z, guess, {BETA: nearer.beta, "entropy": entropy}, most_steps=10
                )
                if split or nearer.vapor.packing < 1.3 * nearer.liquid.packing:
                    met.append(split or nearer)
        return max((split for split in met if split.pressure < under), key=lambda split: split.pressure, default=None)

    def _rises(self, split: Split) -> bool:
        """Whether its pressure rises with its temperature, as it does not with dissolved hydrogen."""
        return bool(np.linalg.solve(split.jacobian, np.eye(self.equation.size + 3)[-1])[[LN_T, LN_P]].prod() > 0)

    def with_quality(self, pressure: float, quality: float, near: Split | None = None) -> Split | None:
        """With this share of its mass as vapor; None where it has no such state."""
        if quality in (0, 1):
            return self.boundary(quality, LN_P, pressure)
        held = {LN_P: log(pressure), "quality": quality}
        if near and (split := _real(solve_split(self.equation, self.z, near.unknowns, held, most_steps=12))):
            return split
        guess = from_wilson(self.equation, self.z, quality, None, pressure)
        split = _real(solve_cold(self.equation, self.z, guess, held))
        if split and split.vapor.packing > 5 * split.liquid.packing:
            return split
        edges = (self.boundary(beta, LN_P, pressure) for beta in ((0, 1) if quality < 0.5 else (1, 0)))
        for start in filter(None, [near] if near else edges):
            if walked := self._walk(start, pressure, quality):
                return walked
        return split

    def quality(self, split: Split) -> float:
        weights = self.equation.weight
        return min(max(split.beta * float(weights @ split.vapor.x) / float(weights @ self.z), 0.0), 1.0)

    def _walk(self, start: Split, pressure: float, quality: float) -> Split | None:
        """In steps of quality, each begun from the last."""
        reached, stride = self.quality(start), (quality - self.quality(start)) / 2
        for _ in range(60):
            target = quality if abs(quality - reached) <= abs(stride) else reached + stride
            held = {LN_P: log(pressure), "quality": target}
            if split := _real(solve_split(self.equation, self.z, start.unknowns, held, most_steps=10)):
                if target == quality:
                    return split
                start, reached, stride = split, target, 2 * stride
            elif abs(stride := stride / 4) < 1e-5:
                break
        return None

    def holding(self, pressure: float, held: Held, target: float, near: Values, root: Root) -> Found:
        """At a given enthalpy or entropy. `near` are the unknowns of a state nearby, whose phase `root` names."""
        spec = {LN_P: log(pressure), held: target}
        if root == "stable" and (split := solve_split(self.equation, self.z, near, spec, most_steps=15)):
            if _real(split):
                return split
            near, root = split.unknowns, "gas" if split.beta > 1 else "liquid"
        if single := self._single_holding(pressure, held, target, exp(near[LN_T]), root):
            if (ln_k := self._unstable(single)) is None:
                return single
            beta = min(max(vapor_fraction(self.z, ln_k), 0.02), 0.98)
            for start in (beta, 0.98 if single.phase.packing > CRITICAL_PACKING else 0.02):
                guess = unknowns_of(ln_k, single.temperature, pressure, start)
                if split := _real(solve_split(self.equation, self.z, guess, spec, most_steps=12)):
                    return split
        # Near the critical point, a state half boiled at this pressure is the better start.
        guess = settled(self.equation, self.z, from_wilson(self.equation, self.z, 0.5, None, pressure))
        if split := _real(solve_split(self.equation, self.z, guess, spec, most_steps=15)):
            return split
        return self._from_edges(pressure, held, target) or self._bracketed(pressure, held, target, exp(near[LN_T]))

    def _single_holding(
        self, pressure: float, held: Held, target: float, temperature: float, root: Root
    ) -> Single | None:
        for _ in range(25):
            single = self.single(temperature, pressure, root)
            if single.phase.cp <= 0:
                return None
            step = (target - single.mean(held)) / (single.phase.cp * (temperature if held == "enthalpy" else 1))
            if abs(step) < 1e-10:
                return single
            temperature *= exp(min(max(step, -0.15), 0.15))
            if not COLDEST < temperature < HOTTEST:
                return None
        return None

    def _from_edges(self, pressure: float, held: Held, target: float) -> Found | None:
        """For a narrow boiling range, over which the temperature is no handle on the state."""
        bubble, dew = (self.boundary(beta, LN_P, pressure) for beta in (0, 1))
        if not (bubble and dew):
            return None
        share = (target - bubble.mean(held)) / (dew.mean(held) - bubble.mean(held))
        if share <= 0:
            return self._single_holding(pressure, held, target, bubble.temperature, "liquid")
        if share >= 1:
            return self._single_holding(pressure, held, target, dew.temperature, "gas")
        guess = bubble.unknowns + share * (dew.unknowns - bubble.unknowns)
        return _real(solve_cold(self.equation, self.z, guess, {LN_P: log(pressure), held: target}))

    def _bracketed(self, pressure: float, held: Held, target: float, temperature: float) -> Found:
        def excess(trial: float) -> float:
            return self.at(pressure, trial).mean(held) - target

        found = self.at(pressure, root_in_temperature(excess, temperature))
        if isinstance(found, Split):
            found = (
                _real(solve_split(self.equation, self.z, found.unknowns, {LN_P: log(pressure), held: target})) or found
            )
        if abs(found.mean(held) - target) > 1e-4 * R * (found.temperature if held == "enthalpy" else 1):
            raise LibraryError("it finds no state of the mixture on its way through the nozzle")
        return found


def root_in_temperature(excess: Callable[[float], float], temperature: float) -> float:
    """Of a function that rises with temperature."""
    factor = 0.97 if excess(temperature) > 0 else 1.03
    while (excess(further := temperature * factor) > 0) == (factor < 1):
        temperature, factor = further, factor**1.5
        if not COLDEST < temperature * factor < HOTTEST:
            raise LibraryError("it finds no state of the mixture in the range of its data")
    return float(brenth(excess, *sorted((temperature, further)), xtol=1e-7))
