"""The document that a filter passes on."""

import json

from texdeposit.files import Files
from texdeposit.jobs.documents import PandocPaper
from texdeposit.jobs.filters.incoming import metadata_of, paper_from
from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import Report
from texdeposit.readers.pandoc.document import read_document


def with_readable_bibliography(ast: bytes, report: Report) -> bytes:
    """The very bytes, unless the document names an .xtx database: citeproc then gets a .bib in its place."""
    if b".xtx" not in ast:
        return ast
    files = Files(report)
    meta = metadata_of(read_document(ast, "metadata"), report)
    names = [node.address() for node in meta.get("bibliography").items()]
    if not any(name.endswith(".xtx") for name in names):
        return ast
    manuscript, document = PandocPaper(paper_from(meta, ast, files), Converter(report), files, {}), json.loads(ast)
    paths = ((name.endswith(".xtx") and manuscript.readable(name)) or name for name in names)
    document["meta"]["bibliography"] = {"t": "MetaList", "c": [{"t": "MetaString", "c": str(path)} for path in paths]}
    return json.dumps(document).encode()
