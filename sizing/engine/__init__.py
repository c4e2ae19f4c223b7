"""Sizing of pressure relief devices. It needs no Django and no database.

>>> gas = {"phase": "gas", "temperature": "120 degF", "molecular_weight": 19, "k": 1.27, "z": 1}
>>> result = size(set_pressure="210 psig", flow="5900 lb/h", **gas)
>>> result["orifice"], round(result["required_area_mm2"])
('G', 255)
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .arrays import GasSizes, size_gas
from .refusal import Problem, Refusal, refuse
from .units.kinds import SYSTEMS
from .valve_list import clean_row, size_rows

__all__ = ["VERSION", "GasSizes", "Problem", "Refusal", "size", "size_gas", "size_list", "warm_up"]

# Raise this whenever a result can change; every stored result and revision carries it.
VERSION = "2.1.0"


def size(cases: Sequence[Mapping[str, object]] = (), *, units: str | None = None, **fields: object) -> dict[str, Any]:
    """The result of one tag, from valve-list fields. Each of `cases` adds its own fields to those given by keyword.

    Raises Refusal, whose `problems` name each field and its cure.
    """
    sized = size_list([{"tag": "PSV", **fields, **case} for case in cases or [{}]], units=units)
    if sized["errors"]:
        raise Refusal(*(Problem(error["field"], error["message"], error["row"] - 1) for error in sized["errors"]))
    if len(sized["tags"]) > 1:
        raise refuse("tag", "The cases name several tags. Use size_list for that.")
    return sized["tags"][0]


def size_list(rows: Iterable[Mapping[str, object]], *, units: str | None = None) -> dict[str, list[dict[str, Any]]]:
    """`{"tags": [...], "errors": [...]}` for a valve list. `units` is the system of the messages and the working."""
    if units is not None and units not in SYSTEMS:
        raise refuse("units", f"Use one of: {', '.join(SYSTEMS)}.")
    return size_rows([clean_row(number, row) for number, row in enumerate(rows, 1)], units)


def warm_up() -> None:
    """Loads the property library, which takes seconds, its mixture data, and what `fluids` imports on first use."""
    vessel = {"vessel_shape": "horizontal", "vessel_diameter": "2 m", "vessel_length": "6 m", "liquid_level": "1.2 m"}
    pipe = {"outlet_pipe_size": "6 in", "outlet_pipe_fittings": "1 elbow"}
    size([vessel | pipe], set_pressure="10 barg", scenario="fire_wetted", phase="steam")
    # Each component is prepared when a mixture first holds it.
    natural_gas = "methane 85, ethane 5, propane 2, n-butane 1, nitrogen 3, CO2 2, H2S 1, hydrogen 1"
    size(set_pressure="10 barg", phase="gas", flow="1 kg/s", temperature="300 K", composition=natural_gas)
