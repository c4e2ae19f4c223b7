"""The result beside the tag form."""

import json
from collections.abc import Collection
from typing import Any

from django.utils.safestring import SafeString

from sizing.engine.assessment import Assessment
from sizing.engine.inputs.entry import FIELDS, Entry
from sizing.engine.inputs.situation import VALVES
from sizing.engine.refusal import Problem, Refusal
from sizing.engine.results import Result, governing_case, passes_every_case
from sizing.engine.studies import capacity_curve, compare_devices, compare_series, phase_map
from sizing.engine.units.display import Units
from sizing.entries.drafts import Surroundings
from sizing.pages.controls import merged_state
from sizing.pictures.capacity import capacity_picture
from sizing.pictures.flanges import flange_picture
from sizing.pictures.ladders import orifice_ladder, pressure_ladder
from sizing.pictures.mixture import boil_off_picture, envelope_picture
from sizing.pictures.of_tag import case_pictures
from sizing.pictures.outline import outline_picture
from sizing.presentation import Shown, connection_rating, shown_result
from sizing.tags.form import TagForm
from sizing.tags.hints import add_hints
from sizing.tags.references import meanings

SECTIONS = ("working", "selection", "installation")
MOST_PICTURED, MOST_COMPARED = 3, 30


def size_form(form: TagForm, surroundings: Surroundings, sections: Collection[str]) -> dict[str, Any]:
    """Sizes what stands in the form, marks its fields, and returns the panel's context.

    Of the panel's folded sections, only those named are worked out.
    """
    units, equipment = surroundings.units, surroundings.equipment
    shape = form.inputs.stored.get("vessel_shape") or (equipment.inputs().get("vessel_shape", "") if equipment else "")
    form.arrange(shape)
    entry = surroundings.entry(form.draft())
    context: dict[str, Any] = {"sections": sections, "stops": _unreadable(form), "stored": bool(form.version)}
    context["meant"] = json.dumps(meanings(surroundings, form.draft()))
    assessment = result = None
    if not context["stops"]:
        try:
            assessment = surroundings.assess(entry)
        except Refusal as refusal:
            form.blame((problem for problem in refusal.problems if not problem.missing), form.active_cases)
            context["stops"] = [_stop(form, problem) for problem in refusal.problems]
    if assessment:
        for case, sized in zip(form.active_cases, assessment.outcome.cases, strict=True):
            if not sized.conditions.case.phase:
                case.found["phase"] = sized.conditions.phase
            if "composition" in sized.conditions.case.origins:
                case.found["composition"] = sized.conditions.case.stored.get("composition", "")
        if any(case.found for case in form.active_cases):
            form.arrange(shape)
        result = assessment.result(working="working" in sections)
        context |= _figures(result, units) | _studies(entry, assessment, result, surroundings, sections)
        for case, shown in zip(form.active_cases, context["r"]["cases"], strict=True):
            governs = "governs" if len(result["cases"]) > 1 and shown["name"] == result["governing_case"] else ""
            figures = (case.inputs.stored.get("fluid"), shown["required_flow_kg_h"], shown["required_area_mm2"])
            case.outcome = " · ".join(filter(None, (*figures, governs)))
    add_hints(form, entry, assessment, surroundings.fluids)
    context["only_missing"] = all(stop["missing"] for stop in context["stops"])
    state = merged_state(form.sets) | {"outcomes": {case.inputs.prefix: case.outcome for case in form.cases}}
    return context | {"pictures": case_pictures(entry, result, units), "field_state": state}


def _unreadable(form: TagForm) -> list[dict[str, Any]]:
    """A missing or taken tag number stops a save, but not the sizing."""
    found = [Problem(name, message) for name, message in form.inputs.errors.items() if name not in ("tag", "equipment")]
    for index, case in enumerate(form.active_cases):
        found += [Problem(name, message, index) for name, message in case.inputs.errors.items()]
    return [_stop(form, problem) for problem in found]


def _stop(form: TagForm, problem: Problem) -> dict[str, Any]:
    cases = form.active_cases
    where = f"{cases[problem.case].name}: " if problem.case is not None and len(cases) > 1 else ""
    control = form.holder(problem, cases).prefix + problem.field
    return {
        "label": where + FIELDS[problem.field].label,
        "control": control,
        "message": problem.message,
        "missing": problem.missing,
    }


def _figures(result: Result, units: Units) -> dict[str, Any]:
    shown, body = shown_result(result, units), result["bodies"][0] if result["bodies"] else None
    details = [shown["selection"]] if body and body["designation"] != body["orifice"] else []
    if body and (body["inlet_pn"] or body["outlet_pn"]):
        details.append(" × ".join(connection_rating(body, side) or "—" for side in ("inlet", "outlet")))
    elif result["inlet_class"] and result["outlet_class"]:
        details.append(f"class {result['inlet_class']} × {result['outlet_class']}")
    details += [result["maker"]["series"]] if result["maker"] else []
    names = [case["name"] for case in result["cases"]]
    equal = body and result["quantity"] > 1 and len(result["bodies"]) == 1
    return {
        "r": shown,
        "size_word": "Orifice" if result["device"] in VALVES else "Size",
        "size_text": f"{result['quantity']} × {result['orifice']}" if equal else result["orifice"] or "None fits",
        "size_detail": ", ".join(details),
        "capacity_detail": "of the certified capacity"
        if result["basis"] == "certified"
        else (body and f"of {shown['selected_area_mm2']}") or "",
        "fits": passes_every_case(result),
        "proposals": [
            {"title": offer["title"], "changes": json.dumps(offer["changes"])} for offer in result["proposals"]
        ],
        "corrections": [
            {"case": fix["case"], "action": f"clear:{names.index(fix['case'])}:{','.join(fix['clear'])}"}
            for fix in result["corrections"]
        ],
        "orifice_ladder": orifice_ladder(result, units),
        "pressure_ladder": pressure_ladder(result, units),
    }


def _studies(
    entry: Entry, assessment: Assessment, result: Result, surroundings: Surroundings, sections: Collection[str]
) -> dict[str, Any]:
    units = surroundings.units
    studies: dict[str, Any] = {"mixture_pictures": _mixture_pictures(assessment, result, units)}
    if "selection" in sections:
        against = result["advice"]["against"] if result["advice"] else {}
        rows = compare_devices(entry, assessment.outcome)
        studies["comparison"] = [Shown(row | {"against": against[row["device"]]}, units) for row in rows]
        studies |= _makers(entry, assessment, result, surroundings) if result["advice"] else {}
        studies["flanges"] = [picture for body in result["bodies"] if (picture := flange_picture(body, units))]
    if "installation" in sections:
        studies["capacity_plot"] = capacity_picture(capacity_curve(assessment.outcome), governing_case(result), units)
    return studies


def _makers(entry: Entry, assessment: Assessment, result: Result, surroundings: Surroundings) -> dict[str, Any]:
    project, units = surroundings.project, surroundings.units
    own = (
        [series.inputs() for series in project.series.filter(archived=False).order_by("name")[:MOST_COMPARED]]
        if project
        else []
    )
    blank = {name: text for name, text in result["advice"]["materials"].items() if name not in entry.values}
    return {
        "makers": [
            Shown(row | {"action": json.dumps(row["changes"])}, units)
            for row in compare_series(entry, assessment.outcome, own)
        ],
        "blank_materials": json.dumps(blank) if blank else "",
        "outlines": [outline_picture(result, body, units) for body in result["bodies"]],
    }


def _mixture_pictures(assessment: Assessment, result: Result, units: Units) -> list[SafeString]:
    """Of the few mixtures that need most area."""
    pairs = zip(assessment.outcome.cases, result["cases"], strict=True)
    mixtures = [(case, figures) for case, figures in pairs if case.conditions.case.composition]
    pictures = []
    for case, figures in sorted(mixtures, key=lambda pair: -pair[0].sized.area)[:MOST_PICTURED]:
        phases = phase_map(case)
        pictures += [boil_off_picture(figures, units), envelope_picture(phases, units) if phases else None]
    return list(filter(None, pictures))
