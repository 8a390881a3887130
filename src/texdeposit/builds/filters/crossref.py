"""The filter that writes a deposit."""

from functools import partial

from texdeposit.builds.filters.deposit_file import keep_deposit
from texdeposit.builds.filters.incoming import Outcome, metadata_of, options_from, paper_from
from texdeposit.deposits.run import Run
from texdeposit.files import Files
from texdeposit.model.diagnostics import InputError, Report
from texdeposit.papers.doors import in_filter
from texdeposit.readers.pandoc.inlines import Element


def deposit_document(doc: Element) -> Outcome:
    """Bring a document's deposit up to date."""
    report = Report()
    files, meta = Files(report), metadata_of(doc, report)
    xml, draft, has_failed = None, None, True
    try:
        with Run(partial(in_filter, doc=doc), options_from(meta), files) as run:
            xml = run.deposit([paper_from(meta, files)])
            draft, has_failed = run.draft, run.failed
    except InputError as fault:
        report.refuse(fault)
    try:
        written = keep_deposit(xml, meta, files)
    except InputError as fault:
        report.refuse(fault)
        return Outcome(report, True, [])
    return Outcome(draft, False, written) if draft else Outcome(report, has_failed or report.has_errors, written)
