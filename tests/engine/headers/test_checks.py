"""What is refused, what is found, and what cures it."""

import json

import pytest

from prvweb.cli import main
from sizing.engine.headers.cure import propose
from sizing.engine.headers.document import read_document, solve_document
from sizing.engine.headers.inputs import MOST_PIPES, MOST_TAGS
from sizing.engine.tables.pipe_sizes import COMMON_SIZES
from tests.engine.headers.support import PIPE, codes, header, random_header, solved, tag


def pipe(name, start, end):
    return PIPE | {"name": name, "from": start, "to": end}


def tip(kpa):
    return [{"name": "Tip", "from": "A", "to": "outlet", "loss": f"{kpa} kPa"}]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([pipe("X", "B", "C"), pipe("Y", "C", "B")], ["loop", "X, Y", "B → C → B"]),
        ([pipe("X", "B", "B")], ["loop", "X"]),
        ([pipe("X", "A", "B"), pipe("Y", "B", "outlet")], ["loop", "Main and X", "node A"]),
        ([pipe("X", "outlet", "A")], ["X starts at the outlet"]),
        ([pipe("X", "B", "Vent")], ["loose node", "second outlet", "Vent"]),
        ([pipe("main", "B", "A")], ["Two pipes are named main"]),
        ([{"name": "X", "from": "B", "to": "A", "length": "3 m"}], ["X has no size"]),
        ([{"name": "X", "from": "B", "to": "A", "size": "6 in"}], ["X has no length"]),
        ([{"name": "X", "from": "B", "to": "A", "size": "6 in", "fittings": "elbow"}], ["X has no length"]),
        ([{"name": "X", "from": "B", "to": "A", "size": "30 in", "length": "3 m"}], ["not made in schedule 40"]),
        ([pipe("X", "B", "")], ["X has no “to” node"]),
        ([pipe("X", "B", "A") | {"lenght": "3 m"}], ["no such field"]),
        ([pipe("X", "B", "A") | {"length": 3}], ["unit"]),
        ([PIPE] * MOST_PIPES, ["at most 2,500 pipes"]),
    ],
)
def test_bad_pipes_are_refused_by_name(more, words):
    answer = solve_document(header([PIPE, *more]))
    assert answer["events"] == []
    assert [word for word in words if word not in answer["errors"][0]["message"]] == []


@pytest.mark.parametrize(
    "document",
    [
        [],
        {},
        header(pipes=[]),
        header(method="magic"),
        header(outlet_pressure="-101.3 kPag"),
        header(events=[{"name": "A", "cases": ["PSV-1"]}]),
        header(events=[{"name": "A", "cases": {"PSV-1": {}}}]),
        header(events=[{"name": "A", "cases": {}}] * 2),
        header(tags=[tag(f"PSV-{number}") for number in range(MOST_TAGS + 1)]),
    ],
)
def test_a_bad_document_is_refused(document):
    answer = solve_document(document)
    assert (answer["events"], bool(answer["errors"][0]["message"])) == ([], True)


@pytest.mark.parametrize(
    ("document", "field"),
    [
        (header(tags=[tag(), tag("PSV-2", header_node="Z")]), "header_node"),
        (header(tags=[tag(), tag("PSV-2", header_node="")]), "header_node"),
        (header(tags=[tag(), tag("PSV-2", flow="")]), "flow"),
        (header(events=[{"name": "All", "cases": {"PSV-1": "Fire"}}]), "cases"),
        (header(events=[{"name": "All", "cases": {"PSV-9": "Upset"}}]), "cases"),
    ],
)
def test_a_missing_load_is_never_silent(document, field):
    answer = solve_document(document)
    assert [error["field"] for error in answer["errors"]] == [field]
    assert "header-incomplete" in codes(answer["events"][0]) & codes(answer["worst"])


def test_names_are_read_in_any_case():
    untidy = header([pipe("Main", " a ", "OUTLET")], events=[{"name": "All", "cases": {"psv-1 ": "UPSET"}}])
    assert solved(untidy)["pipes"] == solved(header())["pipes"]


@pytest.mark.parametrize(
    ("changes", "limit_kpa", "code"),
    [
        ({"device": "conventional"}, 100, "header-valve-limit"),
        ({"device": "conventional", "scenario": "fire"}, 210, "header-valve-limit"),
        ({"device": "bellows", "flow": "2000 kg/h"}, 500, "header-valve-limit"),
        ({"device": "pilot"}, 900, "header-valve-limit"),
        ({"superimposed_back_pressure": "1 barg", "built_up_back_pressure": "0.5 bar"}, 150, "header-back-pressure"),
    ],
)
def test_each_valve_has_its_own_limit(changes, limit_kpa, code):
    tags = [tag(set_pressure="10 barg", **changes)]
    found = [code in codes(solved(header(tip(limit_kpa + step), tags))) for step in (-0.1, 0, 0.1)]
    assert found == [False, False, True]


@pytest.mark.parametrize(("key", "setting", "unit"), [("mach", "mach_limit", ""), ("rho_v2_pa", "rho_v2_limit", " Pa")])
def test_the_limits_of_a_pipe_are_inputs(key, setting, unit):
    reached = solved(header())["pipes"]["Main"][key]
    found = [codes(solved(header(**{setting: f"{reached * share:.12f}{unit}"}))) for share in (1.001, 1, 0.999)]
    assert [bool(one & {"header-mach", "header-momentum"}) for one in found] == [False, False, True]


def test_a_conventional_valve_must_be_specified_for_what_it_opens_against():
    tags = [tag(device="conventional", built_up_back_pressure="3 bar", flow="100 kg/h"), tag("PSV-2")]
    [finding] = [one for one in solved(header(tags=tags))["findings"] if one.get("tag") == "PSV-1"]
    assert (finding["code"], "before it opens" in finding["message"]) == ("header-back-pressure", True)


def test_a_shut_valve_sees_the_pressure_of_the_others():
    document = header(tip(3000), [tag(flow="100 kg/h"), tag("PSV-2")], events=[])
    found = {(one["code"], one["tag"]) for one in solve_document(document)["worst"]["findings"]}
    assert ("header-outlet-rating", "PSV-1") in found


def test_the_screening_for_vibration():
    assert "header-vibration" in codes(solved(header(tags=[tag(flow="50 t/h")])))
    assert "header-vibration" not in codes(solved(header(tags=[tag(flow="5 t/h")])))


def test_events_gather_and_each_case_alone_is_checked():
    tags = [
        tag(scenario="power_failure", case="Small", flow="1 t/h"),
        tag(scenario="power_failure", case="Large", flow="2 t/h"),
        tag("PSV-2", scenario="power_failure", flow="3 t/h"),
        tag("PSV-2", scenario="blocked_outlet", case="Blocked", flow="60 t/h"),
    ]
    answer = solve_document(header(tags=tags, events=None))
    totals = [(event["name"], round(event["flow_kg_h"]), event["sizes_flare"]) for event in answer["totals"]]
    assert totals == [("Power failure", 5000, False), ("PSV-2 alone: Blocked", 60000, True)]
    assert answer["worst"]["pipes"]["Main"]["event"] == "PSV-2 alone: Blocked"
    assert "header-choked" in codes(answer["events"][1]) - codes(answer["events"][0])


@pytest.mark.parametrize("seed", range(6))
def test_the_cure_passes_and_no_pipe_can_be_smaller(seed):
    given = random_header(seed, tee_losses="yes")
    for row in given["tags"]:
        row |= {"superimposed_back_pressure": "2 barg", "built_up_back_pressure": "1.5 bar"}
    for row in given["pipes"]:
        row.pop("loss_flow", None)
        row.pop("loss", None)

    def fails(sizes):
        pipes = [
            row
            | ({"bore": "", "schedule": "STD", "size": f"{sizes[row['name']]:g} in"} if row["name"] in sizes else {})
            for row in given["pipes"]
        ]
        return any(one["severity"] != "note" for one in solve_document(given | {"pipes": pipes})["worst"]["findings"])

    document = read_document(given)
    cure = propose(document.network, document.events, document.valves)
    sizes = {document.network.links[place].name: one.nps for place, one in cure.pipes.items()}
    assert (cure.trimmed, fails(sizes)) == (True, False)
    for row in (row for row in given["pipes"] if row["name"] in sizes):
        above = [sizes.get(other["name"], 0) for other in given["pipes"] if other["to"] == row["from"]]
        outlets = [valve.load["outlet_nps"] or 0 for valve in document.valves if valve.load["node"] == row["from"]]
        if sizes[row["name"]] > max(2, 0, *above, *outlets):
            assert fails(sizes | {row["name"]: COMMON_SIZES[COMMON_SIZES.index(sizes[row["name"]]) - 1]})


@pytest.mark.parametrize(("kpa", "instead"), [(300, {"PSV-1": "bellows"}), (700, {"PSV-1": "pilot"}), (950, {})])
def test_the_cure_says_which_valve_would_do_instead(kpa, instead):
    document = header(tip(kpa), [tag(device="conventional", set_pressure="10 barg")])
    assert solve_document(document, cure=True)["cure"]["instead"] == instead


def test_the_command(tmp_path, capsys):
    file = tmp_path / "header.json"
    file.write_text(json.dumps(header()), "utf-16")
    assert main(["header", str(file), "--json"]) == 0
    [event] = json.loads(capsys.readouterr().out)["events"]
    assert event["tags"]["PSV-1"]["back_pressure_kpag"] == pytest.approx(event["nodes"]["A"]["pressure_kpaa"] - 101.325)
    assert main(["header", str(file), "--cure", "--units", "us"]) == 0
    assert "Back pressure (psig)" in capsys.readouterr().out
    for text in ("{", '{"pipes": [], "pipes": []}', "[" * 100_000, '{"roughness": NaN}', '{"\\ud800": 1}'):
        file.write_text(text)
        assert main(["header", str(file), "--json"]) == 1
        assert json.loads(capsys.readouterr().out)["errors"]


def test_a_bore_that_its_size_cannot_have_gives_way_to_the_size():
    contradicted, by_size = (solved(header([PIPE | {"size": "6 in"} | bore])) for bore in ({}, {"bore": ""}))
    assert (contradicted["nodes"], "header-bore" in codes(contradicted)) == (by_size["nodes"], True)
    assert solved(header([PIPE | {"size": "8 in"}]))["nodes"] == solved(header())["nodes"]


def test_cases_that_are_only_named_as_a_power_failure_gather_too():
    listed = header(tags=[tag(case="Power failure"), tag("PSV-2", case="Loss of power")])
    unlisted = solved({key: value for key, value in listed.items() if key != "events"})
    assert (unlisted["name"], unlisted["nodes"]) == ("Power failure", solved(listed)["nodes"])


@pytest.mark.parametrize(
    ("pipe", "warned"),
    [({"length": ""}, True), ({"length": "0 m"}, False), ({"length": "", "name": "Flare tip"}, False)],
)
def test_a_pipe_with_only_a_k_is_asked_for_its_length(pipe, warned):
    assert ("header-length" in codes(solved(header([PIPE | {"k": 2} | pipe])))) == warned


@pytest.mark.parametrize(("outlet", "warned"), [("0.2 bara", True), ("1 bara", False), ("0.2 barg", False)])
def test_an_outlet_under_vacuum_is_questioned(outlet, warned):
    assert ("header-vacuum" in codes(solved(header(outlet_pressure=outlet)))) == warned
