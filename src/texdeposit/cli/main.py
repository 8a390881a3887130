"""The ``texdeposit`` command."""

import argparse
import sys
from collections.abc import Callable, Sequence

from texdeposit.cli.arguments import parse
from texdeposit.cli.console import exit_status, reported
from texdeposit.files import Files


def main(arguments: Sequence[str] | None = None) -> int:
    given = parse(arguments)
    return exit_status(lambda: reported(lambda files: _runner(given.command)(given, files)))


def odf2jats() -> int:
    return main(["jats", *sys.argv[1:]])


def _runner(command: str) -> Callable[[argparse.Namespace, Files], int | None]:
    """Only the one that is needed is imported."""
    match command:
        case "init":
            from texdeposit.cli.init import run_init

            return run_init
        case "crossref":
            from texdeposit.cli.crossref import run_crossref

            return run_crossref
        case "check" | "schema":
            from texdeposit.cli.review import run_check, run_schema

            return run_check if command == "check" else run_schema
        case "submit" | "status":
            from texdeposit.cli.uploads import run_status, run_submit

            return run_submit if command == "submit" else run_status
        case "jats":
            from texdeposit.cli.jats import run_jats

            return run_jats
        case "ids":
            from texdeposit.cli.ids import run_ids

            return run_ids
        case "refs":
            from texdeposit.cli.refs import run_refs

            return run_refs
        case _:
            from texdeposit.cli.hook import run_hook, run_xtx

            return run_hook if command == "latexmk-hook" else run_xtx
