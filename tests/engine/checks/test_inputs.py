import pytest

from sizing.engine.inputs.entry import FIELDS
from sizing.engine.validation import examples
from tests.engine.support import GAS, LIQUID, codes, sized

MIXTURE = {"phase": "two_phase", "fluid": "Water", "quality": 0.1, "flow": "1 kg/s", "set_pressure": "10 barg"}
FIRE = {"scenario": "fire_wetted", "fluid": "Propane", "wetted_area": "20 m2", "set_pressure": "10 barg"}


@pytest.mark.parametrize(
    ("fields", "name", "value", "severity"),
    [
        (GAS, "kc", 0.9, "warning"),
        (GAS, "cv", 10, "note"),
        (GAS, "certified_kw", 0.8, "note"),
        (GAS | {"device": "rupture_disk"}, "kr", 1, "note"),
        (GAS | {"inlet_pipe_id": "2 in"}, "inlet_pipe_size", "3 in", "note"),
        (LIQUID, "kb", 0.8, "warning"),
        (LIQUID, "kp", 0.6, "warning"),
        (MIXTURE, "density", "50 kg/m3", "note"),
        (MIXTURE, "kw", 0.8, "warning"),
        (FIRE, "vessel_diameter", "2 m", "note"),
        (FIRE | {"environment_factor": 0.3}, "insulation_conductance", "5 W/(m2 K)", "note"),
    ],
)
def test_a_value_that_is_not_used_is_reported(fields, name, value, severity):
    (finding,) = (f for f in sized(fields | {name: value})["findings"] if f["code"] == "unused-input")
    assert FIELDS[name].label in finding["message"]
    assert finding["severity"] == severity


def test_values_that_are_used_are_not_reported():
    for example in examples():
        assert example.refused or "unused-input" not in codes(example.rows[0]), example.id


def test_integration_says_that_it_overrules_typed_properties():
    fields = GAS | {"fluid": "Methane"}
    assert "library-overrules" in codes(fields, method="integration", molecular_weight=14)
    assert "library-overrules" not in codes(fields, method="integration")  # 19 is heavier, and would need less
    assert "library-overrules" not in codes(fields)


@pytest.mark.parametrize(
    ("side", "size", "too_wide", "figure"),
    [("inlet", "2 in", "2.375 in", "inlet_loss_kpa"), ("outlet", "3 in", "4.026 in", "built_up_back_pressure_kpa")],
)
def test_a_bore_that_its_size_cannot_have_gives_way_to_the_size(side, size, too_wide, figure):
    pipe = GAS | {f"{side}_pipe_size": size, f"{side}_pipe_length": "6 m"}
    contradicted = sized(pipe | {f"{side}_pipe_id": too_wide})
    assert contradicted["cases"][0][figure] == sized(pipe)["cases"][0][figure]
    assert {finding["code"] for finding in contradicted["findings"]} == {*codes(pipe), f"{side}-bore"}


def test_a_thin_wall_is_no_contradiction():
    assert "inlet-bore" not in codes(GAS, inlet_pipe_size="2 in", inlet_pipe_id="2.245 in")  # schedule 5S
