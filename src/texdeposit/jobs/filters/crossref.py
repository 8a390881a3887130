"""The filter that writes a deposit."""

from pathlib import Path

from texdeposit.files import Files
from texdeposit.jobs.filters.deposit_file import keep_deposit
from texdeposit.jobs.filters.incoming import metadata_of, options_from, paper_from
from texdeposit.jobs.run import Run
from texdeposit.model.diagnostics import InputError, Report
from texdeposit.readers.pandoc.document import read_document


def deposit_document(ast: bytes) -> tuple[Report, bool, list[Path]]:
    """Bring a document's deposit up to date. Returns the messages, whether it failed, and what it wrote."""
    report = Report()
    files, meta, xml, draft, strict = Files(report), None, None, None, False
    try:
        meta = metadata_of(read_document(ast, "metadata"), report)
        with Run(options_from(meta), report) as run:
            xml, draft, strict = run.deposit([paper_from(meta, ast, files)]), run.draft, run.options.strict
    except InputError as fault:
        report.refuse(fault)
    try:
        written = keep_deposit(xml, meta, files) if meta is not None else []
    except InputError as fault:
        report.refuse(fault)
        return report, True, []
    return draft or report, not draft and report.failed(strict), written
