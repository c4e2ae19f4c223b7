"""Nominal pipe sizes and their bores. ASME B36.10."""

from functools import cache

from fluids.piping import nearest_pipe

DN_OF_NPS = {
    0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1.0: 25, 1.25: 32, 1.5: 40, 2.0: 50, 2.5: 65, 3.0: 80, 3.5: 90,
    4.0: 100, 5.0: 125, 6.0: 150, 8.0: 200, 10.0: 250, 12.0: 300, 14.0: 350, 16.0: 400, 18.0: 450, 20.0: 500,
    24.0: 600, 30.0: 750, 36.0: 900,
}  # fmt: skip
NPS_OF_DN: dict[float, float] = {dn: nps for nps, dn in DN_OF_NPS.items()}
NOMINAL_SIZES = tuple(DN_OF_NPS)
COMMON_SIZES = tuple(size for size in NOMINAL_SIZES if size not in (0.25, 0.375, 1.25, 2.5, 3.5, 5.0))
SCHEDULES = ("10", "10S", "20", "40", "40S", "STD", "80", "80S", "XS", "120", "160", "XXS")
_THINNEST_WALL = 1e-3  # m, and less than that of schedule 5S


def nearest_nominal(bore: float) -> float:
    return min(NOMINAL_SIZES, key=lambda nps: abs(pipe_bore(nps, "STD") - bore))


@cache
def pipe_bore(nps: float, schedule: str) -> float:
    """In metres. Raises ValueError where the size is not made in that schedule."""
    return float(nearest_pipe(NPS=nps, schedule=schedule)[1])


def is_wider_than_pipe(bore: float, nps: float) -> bool:
    """Than any schedule of that size. So is the outside diameter, typed as the bore."""
    return bore > nearest_pipe(NPS=nps, schedule="STD")[2] - 2 * _THINNEST_WALL
