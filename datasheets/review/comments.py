"""Comments on single lines of a sheet. They follow the tag from one submission to the next until they are resolved."""

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from datasheets.documents.sheet import forms_of
from datasheets.models import Comment, Revision
from datasheets.notices import notify
from sizing.access import name_of
from sizing.differences import difference
from sizing.engine.inputs.field import visible
from sizing.engine.refusal import refuse
from sizing.models import Role, Tag
from sizing.writes import NotAllowed, writing


def remark(
    field: str, text: str, length: int = 2000, missing: str = "Write something first.", required: bool = True
) -> str:
    """Free text, cleaned and bounded."""
    text = "\n".join(visible(text).strip().splitlines())
    if len(text) > length:
        raise refuse(field, f"This has {len(text)} characters. Shorten it to {length}.")
    if required and not text:
        raise refuse(field, missing)
    return text


def line_choices(revision: Revision) -> dict[str, str]:
    return {
        line.number: f"{line.number} {line.label or 'Comments'}"
        for form in forms_of(revision.snapshot)[0]
        for line in form.lines
    }


def open_comments(tag: Tag) -> QuerySet[Comment]:
    return Comment.objects.filter(revision__tag=tag, parent=None, resolved_at=None)


def threads(revision: Revision) -> QuerySet[Comment]:
    """Those made since the approval before this revision, up to this one."""
    earlier = (
        Revision.objects.filter(tag=revision.tag_id, pk__lt=revision.pk).approved().values_list("pk", flat=True).first()
    )
    since = Comment.objects.filter(revision__tag=revision.tag_id, revision__gt=earlier or 0, revision__lte=revision.pk)
    return since.filter(parent=None).prefetch_related("answers")


def add_comment(user: User, revision: Revision, line: str, text: str) -> Comment:
    text = remark("text", text)
    with writing(user, revision.project) as writer:
        tag = writer.lock(Tag(pk=revision.tag_id))
        if not Revision.objects.filter(pk=revision.pk, state=Revision.State.SUBMITTED).exists():
            raise NotAllowed("This revision is no longer in review, so it takes no new comments.")
        where = line_choices(revision).get(line, "")
        comment = Comment.objects.create(
            revision=revision, line=where, text=text, author=user, author_name=name_of(user)
        )
        writer.log(f"commented on Rev {revision.label} of", tag, [difference(where or "General", "", text)])
        _tell(user, comment, "commented on")
    return comment


def answer(user: User, comment: Comment, text: str) -> None:
    text = remark("text", text)
    with writing(user, comment.revision.project) as writer:
        tag = writer.lock(Tag(pk=comment.revision.tag_id))
        comment.answers.create(revision=comment.revision, text=text, author=user, author_name=name_of(user))
        # One that was resolved while this was typed opens again, unless its sheet has been approved since.
        if not Revision.objects.filter(tag=tag, pk__gte=comment.revision_id).approved().exists():
            Comment.objects.filter(pk=comment.pk).update(resolved_name="", resolved_at=None)
            comment.resolved_name, comment.resolved_at = "", None
        writer.log("answered a comment on", tag, [difference(comment.line or "General", "", text)])
        _tell(user, comment, "answered a comment on")


def resolve(user: User, comment: Comment) -> None:
    """Its author may, or a reviewer who is not the one being reviewed."""
    revision = comment.revision
    with writing(user, revision.project, Role.ENGINEER if comment.author_id == user.pk else Role.REVIEWER) as writer:
        tag = writer.lock(Tag(pk=revision.tag_id))
        if user.pk != comment.author_id and user.pk == revision.submitted_by_id:
            raise NotAllowed("This comment is on your own submission. Answer it, and let a reviewer resolve it.")
        if open_comments(tag).filter(pk=comment.pk).exists():
            Comment.objects.filter(pk=comment.pk).update(resolved_name=name_of(user), resolved_at=timezone.now())
            writer.log("resolved a comment on", tag, [difference(comment.line or "General", comment.text, "resolved")])


def _tell(user: User, comment: Comment, verb: str) -> None:
    revision = comment.revision
    people = {revision.submitted_by, comment.author, *(reply.author for reply in comment.answers.all())}
    notify([person for person in people if person and person != user], revision, f"{name_of(user)} {verb} {revision}.")
