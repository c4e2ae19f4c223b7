"""`prvweb size`: size the valves in a file. Django is loaded only to make a PDF."""

import argparse
import io
import json
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from prvweb.errors import CommandError
from sizing.engine.assessment import Assessment
from sizing.engine.units.kinds import SYSTEMS
from sizing.engine.valve_list import ListedTag, assess_tags, group_rows
from sizing.lists import MOST_BYTES, FileRefused, Reading, load, read_table
from sizing.lists.files.options import add_reading_options, answered_table, hint
from sizing.lists.files.printout import printout

_DOCUMENTS = {"pdf": "sheets_pdf", "report": "reports_pdf"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a valve list: CSV, TSV, Excel, ods, HTML or JSON; - reads stdin")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--working", action="store_true", help="with --json, add each step of the calculation")
    parser.add_argument("--units", choices=SYSTEMS, help="of the table and messages; default: as each set pressure")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="write a draft specification sheet for each tag")
    parser.add_argument("--report", type=Path, metavar="OUT", help="write the calculation reports")
    parser.add_argument("--paper", choices=("a4", "letter"), default="a4", help="of the PDFs; default: a4")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    try:
        _check_outputs(args)
        reading = _read(args)
    except (FileRefused, CommandError) as error:
        if args.json:
            _print_json([], [{"row": None, "tag": None, "field": None, "message": str(error)}])
        raise CommandError(str(error)) from None
    if reading.unused:
        print(f"Columns not used: {', '.join(column.header for column in reading.unused)}", file=sys.stderr)
    for notice in reading.notices:
        print(notice, file=sys.stderr)

    sized, errors = [], []
    for listed, assessment in assess_tags(group_rows(reading.rows), args.units):
        errors += listed.errors
        if assessment:
            sized.append((listed, assessment))
    if args.json:
        _print_json([assessment.result(args.working) for _, assessment in sized], errors)
    else:
        print_text(
            printout([(assessment.result(False), listed.units(args.units)) for listed, assessment in sized], errors)
        )
    _write_documents(args, sized)
    return 1 if errors else 0


def read_input(name: str) -> bytes:
    """At most one byte over the limit, from a file or from standard input."""
    try:
        if name == "-":
            return sys.stdin.buffer.read(MOST_BYTES + 1)
        with Path(name).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}.") from None


def _read(args: argparse.Namespace) -> Reading:
    return read_table(*answered_table(load(read_input(args.file), args.encoding), args), hint)


def _print_json(tags: list[dict[str, Any]], errors: list[dict[str, Any]]) -> None:
    print_text(json.dumps({"tags": tags, "errors": errors}, indent=2, allow_nan=False))


def print_text(text: str) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console that lacks "²" still gets its table
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would fail again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _check_outputs(args: argparse.Namespace) -> None:
    taken = [(Path("/dev/stdin" if args.file == "-" else args.file), "the valve list itself")]
    for path in filter(None, (args.pdf, args.report)):
        for other, what in taken:
            if _same_file(path, other):
                raise CommandError(f"{path} is {what}. Give the PDF another name.")
        taken.append((path, "named for both PDFs"))


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def _write_documents(args: argparse.Namespace, sized: list[tuple[ListedTag, Assessment]]) -> None:
    for option, function in _DOCUMENTS.items():
        if not (path := getattr(args, option)):
            continue
        if not sized:
            raise CommandError(f"No tag was sized, so {path} was not written.")
        render = getattr(import_module("datasheets.documents.standalone"), function)
        document = render([(listed.entry, assessment) for listed, assessment in sized], paper=args.paper)
        try:
            path.write_bytes(document)
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
