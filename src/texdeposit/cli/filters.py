"""What the pandoc filters share."""

import json
import sys
from collections.abc import Callable
from functools import wraps

from texdeposit.builds.filters.incoming import Outcome
from texdeposit.builds.filters.outgoing import make_bibliography_readable
from texdeposit.cli.console import exit_status, say, show, write_output
from texdeposit.readers.pandoc.document import load_ast
from texdeposit.readers.pandoc.inlines import Element

Main = Callable[..., Element]


def conclude(outcome: Outcome, doc: Element) -> None:
    """Say what a filter did, and stop pandoc if it failed."""
    report, has_failed, written = outcome
    had_errors = report.has_errors
    make_bibliography_readable(doc, report)
    show(report.diagnostics)
    for path in written:
        say(f"texdeposit: wrote {path}")
    if has_failed or (report.has_errors and not had_errors):
        raise SystemExit(1)


def also_a_command(help_text: str) -> Callable[[Main], Main]:
    """Given no document, a filter's ``main`` answers --help, or reads one and passes its very bytes on."""

    def decorate(main: Main) -> Main:
        @wraps(main)
        def command(doc: Element | None = None) -> Element:
            if doc is not None:
                return main(doc)
            if sys.stdin.isatty() or sys.argv[1:2] in (["-h"], ["--help"]):
                say(help_text)
                return 0 if sys.argv[1:] else 2
            return exit_status(lambda: _pass_through(main))

        return command

    return decorate


def _pass_through(main: Main) -> int:
    """panflute would write the document again, less any repeated attributes."""
    given = sys.stdin.buffer.read()
    doc = load_ast(given, "metadata")
    before = doc.metadata.content.to_json()
    after = main(doc).metadata.content.to_json()
    write_output("-", given if after == before else json.dumps(json.loads(given) | {"meta": after}).encode())
    return 0
