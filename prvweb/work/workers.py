"""Procrastinate's workers, one to a process. Each ends when it loses the database, and its parent starts another."""

import asyncio
import logging
import os
import time
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

import psycopg
from django.conf import settings
from procrastinate import App, JobContext, PsycopgConnector
from procrastinate.contrib.django import DjangoApp, app, connector_params
from procrastinate.exceptions import ConnectorException

from prvweb.children import Child
from prvweb.work.housekeeping import clean_up, watch_for_stalled_jobs
from sizing.jobs.running import LONG_QUEUE

# Every task that names no queue, such as a mail. It has a process to itself, so it never waits for long work.
SHORT_QUEUE = "default"
SHORT_JOBS_AT_ONCE = 2
HEARTBEATS_BEFORE_STALLED = 6
LONG_JOB_NICENESS = 5  # on a busy machine, people at their pages come first
logger = logging.getLogger(__name__)


def workers(alive_file: Path | None = None) -> list[Child]:
    short = Child("worker for short jobs", partial(_work, SHORT_QUEUE, alive_file))
    return [short, *(Child("worker for long jobs", partial(_work, LONG_QUEUE)) for _ in range(settings.JOB_PROCESSES))]


def _work(queue: str, alive_file: Path | None = None) -> None:
    if queue == LONG_QUEUE:
        os.nice(LONG_JOB_NICENESS)
    _wait_for_database()
    logger.info("Started on the %s queue", queue)
    try:
        asyncio.run(_run(_listening_app(), queue, alive_file))
    except (ConnectorException, psycopg.OperationalError) as error:
        logger.warning("Lost the database: %s", error.__cause__ or error)


def _listening_app() -> App:
    """The same tasks on a connector that can listen for new jobs, as Django's cannot.

    Replacing the connector instead would have a job that queues another do so outside its own transaction.
    """
    connector = PsycopgConnector(kwargs=connector_params(), min_size=1, max_size=3, timeout=5)
    listening = DjangoApp(connector=connector, periodic_defaults={"max_delay": 3600})  # a missed hour is made up
    listening.tasks |= app.tasks
    # Every worker needs a periodic task: without one, procrastinate 3.10 does not notice that its heartbeat has failed.
    listening.periodic(cron="0 * * * *")(listening.task(name="clean_up")(clean_up))
    return listening


def _wait_for_database() -> None:
    reported = False
    while True:
        try:
            return psycopg.connect(**connector_params()).close()
        except psycopg.OperationalError as error:
            if not reported:
                logger.warning("Waiting for the database: %s", str(error).partition("\n")[0])
            reported = True
            time.sleep(1)


async def _log_short_job(call_next: Callable[[], Awaitable[object]], context: JobContext, worker: object) -> object:
    """Procrastinate reports a failure only after the last retry. The arguments are left out: they may be secret."""
    name = f"{context.job.task_name}[{context.job.id}]"
    try:
        result = await call_next()
    except Exception as error:
        logger.warning("%s failed on attempt %s: %r", name, context.job.attempts + 1, error)
        raise
    logger.info("%s is done", name)
    return result


async def _run(app: App, queue: str, alive_file: Path | None) -> None:
    heartbeat = settings.STALLED_SECONDS / HEARTBEATS_BEFORE_STALLED
    is_short = queue == SHORT_QUEUE
    async with app.open_async():
        watch = asyncio.create_task(watch_for_stalled_jobs(app, heartbeat, alive_file)) if is_short else None
        try:
            await app.run_worker_async(
                name=queue,
                queues=[queue],
                concurrency=SHORT_JOBS_AT_ONCE if is_short else 1,
                update_heartbeat_interval=heartbeat,
                stalled_worker_timeout=settings.STALLED_SECONDS,
                worker_middleware=[_log_short_job] if is_short else [],
                fetch_job_polling_interval=heartbeat,  # a job that is put back sends no notification
            )
        finally:
            if watch:
                watch.cancel()
                await asyncio.wait([watch], timeout=2)  # or the pool would close under a query that it is cancelling
