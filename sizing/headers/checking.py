"""Keeping each header's check, and its findings on the tags, up to date. No tag's inputs change here."""

from collections.abc import Sequence
from contextlib import suppress

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.http import Http404
from django.urls import reverse

from sizing.engine import VERSION, Refusal
from sizing.engine.findings import error, warning
from sizing.engine.headers import findings
from sizing.engine.headers.results import Plain
from sizing.entries.stored_results import set_header_findings
from sizing.headers.identities import events_today, meanings_of
from sizing.headers.loading import Joined, Loaded, joined, joined_tags, nodes_of
from sizing.jobs import Progress, start_job
from sizing.models import Header, Job, Project, Tag
from sizing.pages.common import seal
from sizing.writes import Busy, NotAllowed, writing

CHECKED_AT_ONCE = 100  # tags
_CHECK_LOCKS = 30
_SYSTEMS = "API 521, disposal systems"
_TAGS_DIGEST = """
    SELECT md5(string_agg(concat_ws(' ', t.id, t.fingerprint, t.engine_version, e.fire_zone), ',' ORDER BY t.id))
    FROM sizing_tag t LEFT JOIN sizing_equipment e ON e.id = t.equipment_id
    WHERE t.project_id = %s AND NOT t.archived AND t.header_node <> ''
"""


def stamp_of(project: Project) -> str:
    """A digest of all that the project's checks rest on. So no way of changing it can leave a check looking fresh."""
    with connection.cursor() as cursor:
        cursor.execute(_TAGS_DIGEST, [project.pk])
        tags = cursor.fetchone()
    shared = project.headers.order_by("pk").values_list(
        "pk", "version", "project__units", "project__atmospheric_pressure"
    )
    return seal(VERSION, tags, list(shared))


def is_stale(project: Project) -> bool:
    stamps = set(project.headers.values_list("stamp", flat=True))
    return bool(stamps) and stamps != {stamp_of(project)}


def bring_up_to_date(user: User, project: Project) -> None:
    """At once if that is quick, else as a job. Every write is followed by this."""
    if not is_stale(project):
        return
    if joined(project).count() <= CHECKED_AT_ONCE:
        with suppress(Busy):
            with suppress(PermissionDenied, Http404):  # the write itself archived the project, or removed the user
                check_headers(user, project)
            return
    waiting = project.jobs.filter(state=Job.State.WAITING, handler=f"{__name__}.{check_as_job.__name__}")
    if not waiting.exists():
        start_job(user, project, "Check the headers", check_as_job)


def require_fresh(project: Project) -> None:
    if is_stale(project):
        raise NotAllowed("The header check is stale, and is being brought up to date. Try again in a moment.")


def check_as_job(job: Job, progress: Progress) -> None:
    check_headers(job.user, job.project)
    job.message, job.link = "The headers are checked.", reverse("headers", args=[job.project_id])


def check_headers(user: User, project: Project) -> None:
    with writing(user, project, then_check=False) as writer:
        store_checks(writer.project)


def store_checks(project: Project) -> None:
    """For a caller that holds the project."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_CHECK_LOCKS, project.pk])
        _follow_renamings(project)
        stamp = stamp_of(project)  # taken first: a tag that is saved meanwhile leaves the check stale
        headers, tags = list(project.headers.filter(archived=False).defer("outcome")), joined_tags(project)
        nodes = set().union(*(nodes_of(header.pipes) for header in headers))
        loose = [tag for tag in tags if tag.node.casefold() not in nodes] if nodes else []
        found = {tag.pk: [_unchecked(f"No header has its node {tag.node}. Correct the name.")] for tag in loose}
        for header in headers:
            outcome = _outcome(header, tags, loose, found)
            Header.objects.filter(pk=header.pk).update(outcome=outcome)
        project.headers.update(stamp=stamp)
        _tell_tags(project, found)


def _follow_renamings(project: Project) -> None:
    """A new version, so that whoever read the events under their old names cannot write those back."""
    for header in project.headers.exclude(meanings={}).defer("outcome"):
        if (events := events_today(header)) != header.events:
            header.events = events
            renamed = {"events": events, "meanings": meanings_of(header), "version": header.version + 1}
            Header.objects.filter(pk=header.pk, version=header.version).update(**renamed)


def loose_findings(loose: Sequence[Joined]) -> list[Plain]:
    said = (f"{tag.name} joins at {tag.node}, a loose node that no header has." for tag in loose)
    return [findings.plain(findings.incomplete(words)) for words in said]


def _unchecked(why: str) -> Plain:
    return findings.plain(warning("header-unchecked", f"Its back pressure is not checked in full. {why}", _SYSTEMS))


def _outcome(header: Header, tags: Sequence[Joined], loose: Sequence[Joined], found: dict[int, list[Plain]]) -> Plain:
    """Also adds to `found` what each of its tags is to be told."""
    if not header.pipes:
        return {}
    nodes = nodes_of(header.pipes)
    ids = {tag.name: tag.pk for tag in tags if tag.node.casefold() in nodes}
    try:
        loaded = Loaded.of(header, tags)
        outcome = loaded.worst()
    except Refusal as refusal:
        why = f"{header} cannot be solved. {refusal.problems[0].message}"
        found |= {pk: [_unchecked(why)] for pk in ids.values()}
        return {"findings": [findings.plain(error("header-incomplete", why, _SYSTEMS))]}
    for finding in outcome["findings"]:
        if "tag" in finding and finding["severity"] == "warning":
            told = warning(finding["code"], f"{finding['case'] or header}: {finding['message']}", finding["reference"])
            found.setdefault(ids[finding["tag"]], []).append(findings.plain(told))
    for pk in ids.values() if loaded.gaps else ():
        found.setdefault(pk, []).append(_unchecked(f"A load is missing from {header}: see its findings."))
    return outcome | {"findings": [*loose_findings(loose), *outcome["findings"]], "tag_ids": ids}


def _tell_tags(project: Project, found: dict[int, list[Plain]]) -> None:
    told = dict(project.tags.exclude(header_findings=[]).values_list("pk", "header_findings"))
    differing = sorted(pk for pk in told.keys() | found.keys() if told.get(pk) != found.get(pk))
    columns = ("result", "header_findings", "warning_count")
    for tag in Tag.objects.filter(pk__in=differing).order_by("pk").select_for_update(no_key=True).only(*columns):
        set_header_findings(tag, found.get(tag.pk, []))
        tag.save(update_fields=columns)
