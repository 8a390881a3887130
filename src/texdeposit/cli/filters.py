"""What the pandoc filters share."""

import sys
from collections.abc import Callable
from pathlib import Path

from texdeposit.cli.console import exit_status, say, show, write_output
from texdeposit.model.diagnostics import Report

# The messages, whether the job failed, and the files that it wrote.
Outcome = tuple[Report, bool, list[Path]]


def run_filter(help_text: str, job: Callable[[bytes], Outcome]) -> int:
    if sys.stdin.isatty() or sys.argv[1:2] in (["-h"], ["--help"]):
        say(help_text)
        return 0 if sys.argv[1:] else 2
    return exit_status(lambda: _filter(job))


def _filter(job: Callable[[bytes], Outcome]) -> int:
    from texdeposit.jobs.filters.outgoing import with_readable_bibliography

    ast = sys.stdin.buffer.read()
    report, failed, written = job(ast)
    had_errors = report.has_errors
    ast = with_readable_bibliography(ast, report)
    failed |= report.has_errors and not had_errors
    show(report.diagnostics)
    for path in written:
        say(f"texdeposit: wrote {path}")
    write_output("-", ast)
    return int(failed)
