"""The `prvweb` command."""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module, metadata

from prvweb.errors import CommandError

COMMANDS = {
    "serve": "start the web application",
    "worker": "run long jobs and send mail, beside the workers of prvweb serve",
    "size": "size the valves in a file, without a database",
    "header": "solve a discharge header from a file, without a database",
    "validate": "check this installation against the worked examples",
    "backup": "write everything in the database to one file",
    "restore": "put a backup in place of the database",
    "reset-password": "give an account a new password",
}
INTERRUPTED = 130
OBJECTS_BETWEEN_COLLECTIONS = 10_000  # at Python 3.11's 700, collecting takes a quarter of a first start


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="prvweb", description="Size and specify pressure relief valves.")
    parser.add_argument("--version", action="version", version=f"prvweb {metadata.version('prvweb')}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        # Only the chosen command is imported, so that `size` never waits for Django.
        if arguments[:1] == [name]:
            command = import_module(f"prvweb.commands.{name.replace('-', '_')}")
            command.add_arguments(subparser)
    args = parser.parse_args(arguments)
    try:
        return int(command.run(args))
    except CommandError as error:
        print(f"prvweb: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
