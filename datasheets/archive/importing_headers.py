"""An archive's discharge headers. Their checks are not in it, and are made again."""

from sizing.headers.checking import store_checks
from sizing.headers.saving import MOST_HEADERS, note_meanings, revised
from sizing.models import Header

from .loading import Loading
from .records import HeaderRecord


def load_headers(loading: Loading) -> None:
    def store(given: HeaderRecord) -> None:
        header = Header(project=loading.project, version=1, archived=given.archived)
        header.note_author(loading.user)
        header = revised(header, given.inputs, given.pipes, [event.model_dump() for event in given.events])
        header.amended_fires = {name: [] for name in given.lost_fires}
        note_meanings(header)
        header.save()

    if "headers.jsonl" in loading.archive.checksums:
        loading.each("headers", MOST_HEADERS, HeaderRecord, store)
        store_checks(loading.project)
