"""The filter that adds identifiers."""

from pathlib import Path

from texdeposit.jobs.filters.incoming import metadata_of, options_from, paper_from
from texdeposit.jobs.ids.adding import Request
from texdeposit.jobs.ids.in_builds import add_to_own_databases
from texdeposit.jobs.run import Run
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.readers.pandoc.document import read_document


def identify_document(ast: bytes) -> tuple[Report, bool, list[Path]]:
    """Add identifiers to the cited entries of a document's own .bib files."""
    report = Report()
    try:
        document = read_document(ast, "metadata")
        meta = metadata_of(document, report)
        with Run(options_from(meta)) as run:  # an author's settings need not describe a journal
            paper = paper_from(meta, ast, run.files)
            settings = run.journals.profile(paper.folder).settings
    except InputError as fault:
        report.refuse(fault)
        return report, True, []
    names = [
        name for node in meta.get("bibliography").items() if (name := node.address()).lower().endswith((".bib", ".xtx"))
    ]
    folders = [*paper.caller.resource_path, Path(), paper.folder]
    paths = filter(None, (run.files.first(folder / name for folder in folders) for name in names))
    keys = {"*"} if "@*" in meta.get("nocite").address() else {*document.cited, *document.printed}
    changed, _ = add_to_own_databases(paths, Request(keys=keys), Path(), settings, report)
    if changed and document.printed:
        report.note(
            NOWHERE, "The references were printed before they gained identifiers.", "Put this filter before --citeproc."
        )
    return report, False, changed
