"""`prvweb header`: solve a discharge header from one JSON file, without a database."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from prvweb.commands.size import print_text, read_input
from prvweb.errors import CommandError
from sizing.engine.headers import tables
from sizing.engine.headers.document import solve_document
from sizing.engine.units.display import Units
from sizing.engine.units.kinds import SYSTEMS
from sizing.lists import MOST_BYTES, FileRefused
from sizing.lists.files.formats.decoding import decode


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the header's pipes, events and tags as JSON; - reads stdin")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--working", action="store_true", help="with --json, add each step for each pipe")
    parser.add_argument("--cure", action="store_true", help="propose the smallest standard pipes that pass")
    parser.add_argument("--units", choices=SYSTEMS, help="of the tables and messages; default: as the outlet pressure")


def run(args: argparse.Namespace) -> int:
    try:
        answer = solve_document(_read(args.file), args.units, args.working, args.cure)
    except (FileRefused, CommandError) as error:
        if args.json:
            refusal = dict.fromkeys(("part", "row", "tag", "field")) | {"message": str(error)}
            print_text(json.dumps({"events": [], "errors": [refusal]}, indent=2))
        raise CommandError(str(error)) from None
    print_text(json.dumps(answer, indent=2, allow_nan=False) if args.json else "\n".join(_lines(answer)).strip())
    return 1 if answer["errors"] else 0


def _read(name: str) -> object:
    data = read_input(name)
    if len(data) > MOST_BYTES:
        raise CommandError(f"The file is over {MOST_BYTES // 2**20} MB, which is the limit.")
    text = decode(data)[0].lstrip("\ufeff").rstrip("\x1a\x00")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=float, strict=False)
    except json.JSONDecodeError as error:
        raise CommandError(f"A header file is JSON, and this is broken at line {error.lineno}: {error.msg}.") from None
    except RecursionError:
        raise CommandError("The JSON is nested too deeply to be a header.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise CommandError(f"{name[:60]!r} is given twice in one object. Keep one.")
        found[name] = value
    return found


def _lines(answer: dict[str, Any]) -> Iterator[str]:
    if "worst" in answer:
        units = Units(answer["units"])
        yield from _table(tables.totals(answer["totals"]), units)
        named = [(event["name"], event) for event in answer["events"] if event["origin"] != "alone"]
        for title, result in (*named, ("The worst of all events, and of each case alone", answer["worst"])):
            yield from ("", title, "=" * len(title))
            yield from (*_table(tables.pipes(result), units), *_table(tables.tags(result), units), "")
        yield from map(_finding, answer["worst"]["findings"])
    if cure := answer.get("cure"):
        yield from ("", "The smallest standard pipes" if cure["pipes"] else "No pipe needs another size.")
        yield from (f"  {name}: {pipe['size']}, schedule {pipe['schedule']}" for name, pipe in cure["pipes"].items())
        yield from (f"  In today's pipes, a {kind} valve would do for {tag}." for tag, kind in cure["instead"].items())
        left = [finding for finding in cure["worst"]["findings"] if finding["severity"] != "note"]
        yield from ("What no pipe cures", *map(_finding, left)) if left else ()
    if answer["errors"]:
        yield from ("", "Refused")
    for error in answer["errors"]:
        place = (error["part"], error["row"] and f"row {error['row']}", error["tag"], error["field"])
        yield f"  {', '.join(filter(None, place))}: {error['message']}"


def _finding(finding: dict[str, Any]) -> str:
    event = f" ({finding['case']})" if finding["case"] else ""
    return f"  {finding['severity']} {finding['code']}{event}: {finding['message']}"


def _table(table: tables.Table, units: Units) -> Iterator[str]:
    rows = [table.titles(units), *table.texts(units)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield ""
    for row in rows:
        cells = zip(row, widths, table.columns, strict=True)
        yield "  ".join(text.rjust(wide) if column.kind else text.ljust(wide) for text, wide, column in cells).rstrip()
