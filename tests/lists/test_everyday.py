"""Headers and cells in the words of a plant."""

import csv
import io

import pytest

from sizing.lists import Answers, read_list
from tests.lists.files import filled, problems

BACK, BUILT_UP = "superimposed_back_pressure", "built_up_back_pressure"


def one_row(cells):
    text = io.StringIO()
    csv.writer(text).writerows([["tag", *cells], ["P-1", *cells.values()]])
    return text.getvalue()


@pytest.mark.parametrize(
    "header",
    ["Relief Valve Tag", "PSV ID", "Item No.", "Tag #", "Safety Valve No.", "RV Tag", "Device ID", "Asset ID", "Valve"],
)
def test_a_tag_column_by_its_meaning(header):
    assert filled(f"{header},Set\n101-A,10 barg")[0]["tag"] == "101-A"


@pytest.mark.parametrize("header", ["Kennung", "Equipment No.", "Description", ""])
def test_a_tag_column_by_its_contents(header):
    source = f"Item,Old tag no.,{header},Set\n1,SV-9,04-PSV-0061,10 barg"
    assert filled(source) == [{"tag": "04-PSV-0061", "set_pressure": "10 barg"}]
    assert "read as the tag number" in read_list(source).notices[0]


def test_counting_numbers_are_no_tags():
    assert read_list("Item No.,Set\n1,10 barg\n2,10 barg").questions[0].options == ["tag"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Calculated Relief Load (kg/h)": "100"}, {"flow": "100 kg/h"}),
        ({"Governing Case": "Blocked", "Governing Phase": "Liquid"}, {"case": "Blocked", "phase": "liquid"}),
        ({"Built-up BP @ rated capacity (bar)": "1"}, {BUILT_UP: "1 bar"}),
        ({"Selected Orifice": "J", "Calculated Orifice": "H"}, {"orifice": "J"}),
        ({"Adiabatic Index": "1.3", "Calculated Z": "0.9"}, {"k": "1.3", "z": "0.9"}),
        ({"No. of PSV": "2"}, {"quantity": "2"}),
        ({"Temp ℉": "100", "Flow (#/hr)": "5"}, {"temperature": "100 degF", "flow": "5 lb/h"}),
        ({"Flow (t/d)": "1", "Set (inWC)": "10"}, {"flow": "1 t/d", "set_pressure": "10 inH2Og"}),
        ({"Flow klb/hr": "1", "Set (mmH2O)": "10"}, {"flow": "1 klb/h", "set_pressure": "10 mmH2Og"}),
        ({"Flow": "1 kg/min"}, {"flow": "1 kg/min"}),
        ({"Flow": "1 lb/sec"}, {"flow": "1 lb/s"}),
        ({"Flow (1000 lb/h)": "5"}, {"flow": "5000 lb/h"}),
        ({"Flow (kg/h) × 10³": "2.675"}, {"flow": "2675 kg/h"}),
        ({"Flow ('000 lb/hr)": "5"}, {"flow": "5000 lb/h"}),
        ({"Operating / Set Pressure (barg)": "8/10"}, {"operating_pressure": "8 barg", "set_pressure": "10 barg"}),
        ({"Fluid / Phase": "Propane / Vapor"}, {"fluid": "Propane", "phase": "gas"}),
        ({"MW / SG": "0.8"}, {"specific_gravity": "0.8"}),
        ({"Bellows (Y/N)": "Y", "Pilot": "N"}, {"device": "bellows"}),
        ({"Superimposed [barg]": "0-1.7"}, {BACK: "1.7 barg", "superimposed_variable": "yes"}),
        ({"Superimposed": "atm to 25 psig"}, {BACK: "25 psig", "superimposed_variable": "yes"}),
        ({"Superimposed [bara]": "Nil", "Built-up [psi]": "ATM"}, {BACK: "0 barg", BUILT_UP: "0 psi"}),
        ({"Built-up [bar]": "< 0.5"}, {BUILT_UP: "0.5 bar"}),
        ({"Built-up": "10%", "Set": "150 psig"}, {BUILT_UP: "15 psi", "set_pressure": "150 psig"}),
        ({"Built-up": "1 bar", "Total back pressure (barg)": "1"}, {BUILT_UP: "1 bar"}),
        ({"Set [barg]": "14.5 (1)", "k": "1.3*", "z": "1²"}, {"set_pressure": "14.5 barg", "k": "1.3", "z": "1"}),
        ({"Set": "14.5 barg (Note 3)"}, {"set_pressure": "14.5 barg"}),
        ({"Set": "10 barg (145 psig)"}, {"set_pressure": "10 barg"}),
        ({"MAWP [barg]": "10/FV", "Design temp": "-29/120 C"}, {"mawp": "10 barg", "design_temperature": "120 degC"}),
        ({"Set": "- barg", "Temp [C]": "Nil", "Flow": "kg/h"}, {}),
        ({"Tube bore": "3/4 in"}, {"tube_id": "0.75 in"}),
        ({"Size": "DN50 x DN80"}, {"inlet_size": "2 in", "outlet_size": "3 in"}),
        ({"Size": '1-1/2"/3"'}, {"inlet_size": "1.5 in", "outlet_size": "3 in"}),
        ({"Size": "2 x 4 in", "Type": "Pilot type"}, {"inlet_size": "2 in", "outlet_size": "4 in", "device": "pilot"}),
        ({"Size": "2 x 4 in", "Type": "Disk"}, {"orifice": "4 in + 4 in", "device": "rupture_disk"}),
        ({"Qty": "1W+1S"}, {"quantity": "1", "spares": "1"}),
        ({"Qty": "3 x 50%"}, {"quantity": "2", "spares": "1"}),
        ({"Qty": "2 (1 spare)"}, {"quantity": "1", "spares": "1"}),
        ({"Cause": "Loss of instrument air"}, {"scenario": "other", "case": "Loss of instrument air"}),
        ({"MW": "19", "Density": "0", "Viscosity [cP]": "0", "SG": "0"}, {"molecular_weight": "19"}),
        ({"Phase": "steam", "Temp [C]": "0", "Quality": "0", "Kb": "0", "MAWP [barg]": "0"}, {"phase": "steam"}),
        ({"Phase": "gas", "Temp [C]": "Sat. (1)"}, {"phase": "gas", "quality": "1"}),
        ({"Inlet": '2" 300#', "Outlet": "To flare"}, {"inlet_size": "2 in", "inlet_class": "300"}),
        ({"Phase": "gas", "Vessel length [m]": "0"}, {"phase": "gas"}),
        ({"Gas flow [kg/h]": "-", "Liquid flow [gpm]": "5"}, {"flow": "5 gpm", "phase": "liquid"}),
        ({"Fluid": "Steam", "Vapor rate [kg/h]": "5"}, {"fluid": "Steam", "flow": "5 kg/h", "phase": "steam"}),
        (
            {"Vapor flow [kg/h]": "250", "Liquid flow [t/h]": "0.75"},
            {"gas_flow": "250 kg/h", "liquid_flow": "0.75 t/h", "phase": "two_phase"},
        ),
        ({"Phase": "liquid", "Gas SG": "0.6", "Liquid SG": "0.9"}, {"phase": "liquid", "specific_gravity": "0.9"}),
    ],
)
def test_read(cells, expected):
    assert filled(one_row(cells)) == [{"tag": "P-1", **expected}]


@pytest.mark.parametrize(
    "cells",
    [
        *({"Set [barg]": cell} for cell in ("7/8", "14 1/2", "7 / 8", "100\n200", "100  200", "10³", "10 (12)")),
        {"Set": "10 barg / 10.5 barg"},
        {"Set": "10 barg (160 psig)"},
        {"k": "1/2"},
        {"Inlet size": "6/8"},
        {"Tube bore [mm]": "3/4"},
        {"Superimposed [barg]": "0.5/1.7"},
        {"Superimposed [barg]": "2-1"},
        {"Superimposed [barg]": "Flare"},
        {"Overpressure [%]": "Nil"},
        {"Phase": "gas", "k": "0"},
        {"Phase": "liquid", "Density [kg/m3]": "0"},
        {"Flow [kg/h]": "0"},
        {"Flow [1000 kg/h]": "2675 kg/h"},
        {"Flow [1000 kg/h]": "5.9x10^3"},
        {"MW / SG": "2.016"},
        {"Scenario": "fire_weted"},
        {"Phase": "gas", "Vapor flow [kg/h]": "0", "Liquid flow [kg/h]": "5"},
        {"Phase": "gas", "Vapor flow [kg/h]": "5", "Liquid flow [kg/h]": "5"},
        {"Vapor flow [kg/h]": "5", "Flow [kg/h]": "7"},
    ],
)
def test_refused_with_its_cell(cells):
    (message,) = problems(one_row(cells)).values()
    assert "(cell " in message


@pytest.mark.parametrize(
    ("header", "cell", "field"),
    [
        ("Relief Back Pressure (barg)", "2", BACK),
        ("Rated flow back pressure (bar)", "2", BUILT_UP),
        ("Back pressure by vendor (barg)", "2", BACK),
        ("Total back pressure (barg)", "2", BACK),
        ("Flare header pressure (barg)", "2", BACK),
        ("Selected Kb", "0.8", "kb"),
        ("Rated Kd", "0.8", "kd"),
        ("Calculated wetted area (m2)", "20", "wetted_area"),
        ("Relief Pressure (barg)", "10", "set_pressure"),
        ("Isentropenexponent", "1.27", "k"),
        ("Realgasfaktor", "0.85", "z"),
        ("Fire (kg/h)", "900", "flow"),
        ("Flow incl. design margin (kg/h)", "900", "flow"),
    ],
)
def test_a_column_that_could_be_an_input_is_asked_about(header, cell, field):
    (question,) = read_list(one_row({"flow": "5 kg/h", header: cell})).questions
    assert field in question.options


def test_a_group_heading_lends_its_name_and_its_unit():
    top = ",Pressure (barg),,Back pressure (bar),,Relief load (kg/h),\nTag,Design,Set,Built-up,Highest,Vapour,Liquid\n"
    assert filled(top + "P-1,11,10,1,,0,5") == [
        {
            "tag": "P-1",
            "mawp": "11 barg",
            "set_pressure": "10 barg",
            BUILT_UP: "1 bar",
            "flow": "5 kg/h",
            "phase": "liquid",
        }
    ]
    assert BACK in read_list(top + "P-1,11,10,1,3,0,5").questions[0].options


def test_a_row_marked_as_deleted_is_read_and_reported():
    assert "marked as withdrawn" in read_list("tag,k,Status\nP-1,1.3,Deleted in Rev B").notices[0]


def test_a_comma_between_values_proves_no_decimal_mark():
    assert len(problems("tag\tflow [kg/h]\nP-1\t100, 200\nP-2\t2,675")) == 2


def test_results_are_not_asked_about():
    results = {"Relieving pressure (barg)": "11", "Rated capacity (kg/h)": "9", "Selected area (in2)": "1.287"}
    assert len(read_list(one_row({"Set": "10 barg", "flow": "5 kg/h", **results})).unused) == 3
    assert len(filled(one_row({"Set": "10 barg", "flow": "5 kg/h", **results}))) == 1


@pytest.mark.parametrize(
    "source",
    [
        "Flows in thousands\ntag,set_pressure,flow [kg/h]\nP-1,10 barg,5",
        ",,x 1000\n\ntag,set_pressure,flow [kg/h]\nP-1,10 barg,5",
        "tag,set_pressure,flow [kg/h]\nP-1,10 barg,5\nNote: all rates x 1000",
        ",,(000)\ntag,set_pressure,flow [kg/h]\nP-1,10 barg,5",
        ",,kilo\ntag,set_pressure,flow [kg/h]\nP-1,10 barg,5",
        "tag,set_pressure,flow [kg/h] / 1000\nP-1,10 barg,5",
    ],
)
def test_a_doubtful_scale_is_asked_about(source):
    (question,) = read_list(source).questions
    answers = Answers()
    answers.give(question, "1000")
    assert filled(source, answers) == [{"tag": "P-1", "set_pressure": "10 barg", "flow": "5000 kg/h"}]


@pytest.mark.parametrize("units", ["Units,1000 kg/h", ",x 1000 kg/h", ",kg/h\n,(thousands)"])
def test_a_scale_under_the_header(units):
    assert filled(f"Tag,Flow\n{units}\nP-1,5")[0]["flow"] == "5000 kg/h"


@pytest.mark.parametrize("title", ["Unit 1000", "2 x 1000 m3 tanks", "Sheet 1/10", "Complex 1000", "At 1000 kg/h"])
def test_a_thousand_that_is_no_scale(title):
    assert filled(f"{title}\ntag,flow [kg/h]\nP-1,5")[0]["flow"] == "5 kg/h"


@pytest.mark.parametrize("other", ["PSV–101", "PSV 101", "PSV - 101", "psv101", "PSV-101*", "PSV\u2011101", "PSV-101¹"])
def test_one_tag_in_two_spellings(other):
    assert [row["tag"] for row in filled(f"tag,case\nPSV-101,A\n{other},B")] == ["PSV-101", "PSV-101"]


def test_tags_that_only_look_alike():
    assert [row["tag"] for row in filled("tag,k\nPSV-10-1,1\nPSV-101,1\nPSV-101A,1")] == [
        "PSV-10-1",
        "PSV-101",
        "PSV-101A",
    ]


def test_the_remarks_of_a_tag_s_cases_are_all_kept():
    assert filled("tag,case,remarks\nP-1,A,First\nP-1,B,Second")[0]["notes"] == "First\nSecond"


def test_a_unit_with_no_number_in_the_first_row():
    assert filled("tag,set_pressure,flow\nPSV-1,barg,kg/h\nPSV-2,5 barg,1 kg/h")[0] == {"tag": "PSV-1"}


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Design margin (%)", "10"), ("Safety factor", "1.1"), ("Margin", "add 10%"), ("Over-design", "x1.1")],
)
def test_a_margin_is_not_left_out_unasked(header, cell):
    (question,) = read_list(one_row({"flow": "5 kg/h", header: cell})).questions
    assert "is not applied to the flow" in question.message


@pytest.mark.parametrize("cell", ["5.9x10³", "5.9 × 10^3", "59000·10⁻¹ kg/h", "5,9*10^+3"])
def test_a_power_of_ten_is_no_footnote(cell):
    assert filled(one_row({"Flow (kg/h)": cell})) == [{"tag": "P-1", "flow": "5900 kg/h"}]


@pytest.mark.parametrize("cell", ["10 -> 8", "10→8", "10 => 8"])
def test_an_old_and_a_new_value_are_two(cell):
    (message,) = problems(one_row({"Set [barg]": cell})).values()
    assert "more than one value" in message
