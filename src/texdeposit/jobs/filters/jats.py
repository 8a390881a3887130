"""The filter that writes JATS."""

from pathlib import Path

from texdeposit.jobs.filters.incoming import metadata_of, options_from, paper_from
from texdeposit.jobs.manuscripts.converting import JATS_SUFFIX, converted, write_images
from texdeposit.jobs.outputs import update
from texdeposit.jobs.replacing import refuse_foreign
from texdeposit.jobs.run import Run
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.readers.pandoc.document import read_document


def convert_document(ast: bytes) -> tuple[Report, bool, list[Path]]:
    """Write a document as JATS."""
    report = Report()
    try:
        meta = metadata_of(read_document(ast, "metadata"), report)
        with Run(options_from(meta)._replace(allow_drafts=False), report) as run:
            paper = paper_from(meta, ast, run.files)
            if not (named := meta.get("jats-output").address("error")) and not paper.job:
                raise InputError(
                    NOWHERE, "This document's file is not known.", "Name the output with -M jats-output=paper.xml."
                )
            output = Path(named) if named else paper.source.with_suffix(JATS_SUFFIX)
            refuse_foreign(output, run.files, is_named=bool(named))
            if not (result := converted(paper, run)).xml:
                return report, True, []
            write_images(result.images, output.parent, run.files)
            return report, False, [output] if update(output, result.xml, run.files, is_named=bool(named)) else []
    except InputError as fault:
        report.refuse(fault)
        return report, True, []
