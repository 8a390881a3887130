"""The document that a filter passes on."""

from texdeposit.builds.filters.incoming import metadata_of, paper_from
from texdeposit.files import Files
from texdeposit.model.diagnostics import Report
from texdeposit.papers.documents.pandoc_paper import callers_folders, first_in, readable
from texdeposit.readers.pandoc.document import read_document, stated_metadata
from texdeposit.readers.pandoc.inlines import Element


def make_bibliography_readable(doc: Element, report: Report) -> None:
    """The one change that a filter makes: citeproc gets a .bib in place of an .xtx database."""
    meta = metadata_of(doc, Report())
    names = [node.address() for node in meta.get("bibliography").items()]
    if not any(name.endswith(".xtx") for name in names):
        return
    files = Files(report)
    folders, cited = callers_folders(paper_from(meta, files)), read_document(doc, "metadata").cited
    copies = {name: readable(first_in(folders, name, files), cited, files) for name in names if name.endswith(".xtx")}
    listed = "\n".join(str(copies.get(name) or name) for name in names)
    doc.metadata["bibliography"] = stated_metadata({"bibliography": listed})["bibliography"]
