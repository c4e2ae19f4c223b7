"""Settings for every test, and a real PostgreSQL for those that ask for a database."""

import gc
import secrets
from contextlib import nullcontext

import hypothesis
import pytest
from django.conf import settings
from django.db.backends.postgresql.operations import DatabaseOperations

from prvweb import environment, postgres
from prvweb.cli import OBJECTS_BETWEEN_COLLECTIONS

pytest_plugins = ["tests.people"]
SLOWEST = ("tests/site/", "tests/browser/", "tests/releases/", "tests/test_")

hypothesis.settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("repeatable")


def pytest_configure():
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    settings.SECRET_KEY = secrets.token_urlsafe(48)
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    settings.WHITENOISE_AUTOREFRESH = True  # or each test client would index all static files


@pytest.hookimpl(trylast=True)
def pytest_collection_finish():
    gc.freeze()  # or each full collection would look through all that was imported


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """The slowest first, so that both processes end together."""
    yield
    items.sort(key=lambda item: not item.nodeid.startswith(SLOWEST))


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """pytest-django asks for this before the first test that uses the database, and not otherwise."""
    external = environment.database_url()
    with nullcontext(external) if external else postgres.throwaway() as url:
        database = settings.DATABASES["default"]
        database.update(environment.database(url))
        # Runs and workers that share an external server each get a database of their own.
        database["TEST"]["NAME"] = f"test_prvweb_{secrets.token_hex(6)}"
        yield


@pytest.fixture
def own_databases(django_db_blocker):
    """For a test that reaches other databases than pytest-django's, with `connected_to`."""
    with django_db_blocker.unblock():
        yield


@pytest.fixture(autouse=True, scope="session")
def _flush_past_the_triggers():
    """Emptying the tables between tests is the one thing that may get past the append-only triggers."""
    statements = DatabaseOperations.sql_flush

    def sql_flush(self, *args, **kwargs):
        # Django does not manage the queue's tables, so it would leave one test's jobs for the next.
        queue = "TRUNCATE procrastinate_jobs, procrastinate_workers CASCADE"
        return ["SET LOCAL session_replication_role = replica", queue, *statements(self, *args, **kwargs)]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "sql_flush", sql_flush)
        yield
