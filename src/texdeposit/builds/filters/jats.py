"""The filter that writes JATS."""

from functools import partial
from pathlib import Path

from texdeposit.builds.filters.incoming import Outcome, metadata_of, options_from, paper_from
from texdeposit.files import Files
from texdeposit.fulltext.converting import JATS_SUFFIX, converted, write_images
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.outputs.replacing import refuse_foreign
from texdeposit.outputs.updating import update
from texdeposit.papers.documents.pandoc_paper import handed_over
from texdeposit.readers.pandoc.inlines import Element


def convert_document(doc: Element) -> Outcome:
    """Write a document as JATS."""
    report = Report()
    files, meta = Files(report), metadata_of(doc, report)
    try:
        config, paper = options_from(meta).config, paper_from(meta, files)
        if not (named := meta.get("jats-output").address("error")) and not paper.job:
            remedy = "Name the output with -M jats-output=paper.xml."
            raise InputError(NOWHERE, "This document's file is not known.", remedy)
        output = Path(named) if named else paper.source.with_suffix(JATS_SUFFIX)
        refuse_foreign(output, files, is_named=bool(named))
        if not (result := converted(paper, files, config, {}, partial(handed_over, doc))).xml:
            return Outcome(report, True, [])
        write_images(result.images, output.parent, files)
        is_new = update(output, result.xml, files, is_named=bool(named))
        return Outcome(report, False, [output] if is_new else [])
    except InputError as fault:
        report.refuse(fault)
        return Outcome(report, True, [])
