"""The checklist of causes of overpressure, for each item of equipment."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypedDict

from django.contrib.auth.models import User

from sizing.differences import difference, reworded
from sizing.engine.inputs.entry import case_names
from sizing.equipment.causes import CAUSES, still_open
from sizing.models import Case, Equipment, Project, ScenarioEntry
from sizing.writes import NotAllowed, Writer, writing

REASON_LENGTH = 300


class Answer(NamedTuple):
    case_id: int | None
    reason: str


class AnsweredMeanwhile(NotAllowed):
    pass


class Line(TypedDict):
    cause: str
    title: str
    state: str  # "sized", "not_credible" or "open"
    text: str


class SizedCase(NamedTuple):
    name: str
    scenario: str


def sized_cases(equipment: Equipment) -> dict[int, SizedCase]:
    found = {}
    for tag in (
        equipment.tags.filter(archived=False, required_area_mm2__isnull=False).defer("result").prefetch_related("cases")
    ):
        cases = [case for case in tag.cases.all() if not case.archived]
        for case, name in zip(cases, case_names([case.inputs() for case in cases]), strict=True):
            found[case.pk] = SizedCase(f"{tag}: {name}", case.scenario or "blocked_outlet")
    return found


def answers_of(equipment: Equipment) -> dict[str, Answer]:
    return {entry.cause: Answer(entry.case_id, entry.reason) for entry in equipment.scenario_entries.all()}


def checklist(equipment: Equipment) -> list[Line]:
    cases, answers = sized_cases(equipment), answers_of(equipment)
    lines: list[Line] = []
    for key, cause in CAUSES.items():
        answer = answers.get(key, Answer(None, ""))
        names = [case.name for pk, case in cases.items() if case.scenario in cause.scenarios or pk == answer.case_id]
        if names:
            state, text = "sized", "; ".join(names)
        elif answer.reason and not answer.case_id:
            state, text = "not_credible", answer.reason
        else:
            state, text = "open", ""
        lines.append({"cause": key, "title": cause.title, "state": state, "text": text})
    return lines


def open_causes(equipment: Equipment) -> list[str]:
    """Their titles."""
    return still_open(checklist(equipment))


def open_by_equipment(project: Project, ids: Iterable[int] | None = None) -> dict[int, set[str]]:
    """The causes that `checklist` finds open, for many items in three queries."""
    items = project.equipment.filter(archived=False, **({} if ids is None else {"pk__in": ids}))
    found = {pk: set(CAUSES) for pk in items.values_list("pk", flat=True)}
    sized = Case.objects.filter(
        tag__equipment__in=items, archived=False, tag__archived=False, tag__required_area_mm2__isnull=False
    )
    covers, cases = {one: key for key, cause in CAUSES.items() for one in cause.scenarios}, defaultdict(set)
    for item, pk, scenario in sized.values_list("tag__equipment", "pk", "scenario"):
        cases[item].add(pk)
        found.get(item, set()).discard(covers.get(scenario or "blocked_outlet", ""))
    for item, cause, case in ScenarioEntry.objects.filter(equipment__in=items).values_list(
        "equipment", "cause", "case"
    ):
        if case is None or case in cases[item]:
            found.get(item, set()).discard(cause)
    return found


def check_reasons(reasons: Mapping[str, str]) -> None:
    if long := [CAUSES[cause].title for cause, reason in reasons.items() if len(reason) > REASON_LENGTH]:
        raise NotAllowed(f"{long[0]}: shorten the reason to {REASON_LENGTH} characters.")


def rule_out(writer: Writer, equipment: Equipment, reasons: Mapping[str, str], authors: Iterable[int] = ()) -> None:
    """Gives these causes their reasons, for a caller that holds the whole project and knows them to be open."""
    if not reasons:
        return
    equipment.scenario_entries.filter(cause__in=reasons).delete()  # those whose case is gone
    ScenarioEntry.objects.bulk_create(
        ScenarioEntry(equipment=equipment, cause=cause, reason=reason, authors=sorted({writer.user.pk, *authors}))
        for cause, reason in reasons.items()
    )
    changes = [difference(CAUSES[cause].title, "Open", f"Not credible: {reason}") for cause, reason in reasons.items()]
    writer.log("changed the scenario checklist of", equipment, changes)


def copy_reasons(writer: Writer, original: Equipment, new: Equipment) -> None:
    """Nobody reads them on the way, so their authors stay with them. A case covers only its own equipment."""
    entries = original.scenario_entries.filter(case=None).order_by("pk")
    authors = {author for entry in entries for author in entry.authors}
    rule_out(writer, new, {entry.cause: entry.reason for entry in entries}, authors)


def answer_causes(
    user: User, equipment: Equipment, answers: Mapping[str, Answer], seen: Mapping[str, Answer] | None = None
) -> None:
    """Sets the given causes only, so that two people can fill in different lines at once.

    Raises AnsweredMeanwhile if one of them is no longer as `seen`.
    """
    with writing(user, equipment.project) as writer:
        equipment = writer.lock(equipment)
        cases, before, changes = sized_cases(equipment), answers_of(equipment), []

        def words(answer: Answer | None) -> str:
            if answer and answer.case_id in cases:
                return f"Covered by {cases[answer.case_id].name}"
            return f"Not credible: {answer.reason}" if answer and answer.reason else "Open"

        now = {cause: before.get(cause, Answer(None, "")) for cause in seen or ()}
        if seen and (lost := [cause for cause in seen if now[cause] not in (seen[cause], answers[cause])]):
            theirs = " ".join(f"{CAUSES[cause].title} is now “{words(now[cause])}”." for cause in lost)
            raise AnsweredMeanwhile(
                f"Not saved yet: someone else answered the same cause meanwhile. {theirs} "
                "The form shows your answer: save again to replace theirs."
            )
        for cause, answer in answers.items():
            if answer.case_id and answer.case_id not in cases:
                raise NotAllowed(
                    f"{CAUSES[cause].title}: that case is no longer a sized case of {equipment}. Choose another."
                )
            if answer == before.get(cause, Answer(None, "")):
                continue
            changes.append(difference(CAUSES[cause].title, words(before.get(cause)), words(answer)))
            if answer.case_id or answer.reason:
                old = equipment.scenario_entries.filter(cause=cause).first()
                kept = old.authors if old and old.reason and reworded(old.reason, answer.reason) else []
                values = answer._asdict() | {"authors": sorted({user.pk, *kept})}
                ScenarioEntry.objects.update_or_create(equipment=equipment, cause=cause, defaults=values)
            else:
                equipment.scenario_entries.filter(cause=cause).delete()
        if changes:
            writer.log("changed the scenario checklist of", equipment, changes)
