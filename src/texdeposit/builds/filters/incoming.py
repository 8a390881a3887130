"""The paper and the options that a filter is given, and what it gives back."""

from pathlib import Path
from typing import NamedTuple

from texdeposit.builds.filters.caller import is_reading_latex, read_caller
from texdeposit.deposits.run import Options
from texdeposit.files import Files
from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.model.vocabulary import SCHEMAS
from texdeposit.papers.paper import SOURCE_SUFFIXES, Paper, document_at, locate
from texdeposit.readers.pandoc.inlines import Element
from texdeposit.readers.pandoc.meta import Context, Node


class Outcome(NamedTuple):
    report: Report
    has_failed: bool
    written: list[Path]


def metadata_of(doc: Element, report: Report) -> Node:
    return Node(doc.metadata, Context(Converter(report), "metadata", []))


def options_from(meta: Node) -> Options:
    config, schema = meta.get("crossref-config"), meta.get("crossref-schema")
    if config and not config.address().lower().endswith(".toml"):
        cause = "A document may name only .toml settings, since a .cfg file can run code."
        raise InputError(config.where, cause, "Use 'texdeposit crossref -c' for a .cfg file.")
    if schema and schema.text() not in SCHEMAS:
        raise InputError(schema.where, "This schema is unknown.", f"Give {' or '.join(SCHEMAS)}.")
    strict = meta.get("crossref-strict").is_true
    return Options(Path(config.address()) if config else None, schema.text() or None, strict)


def paper_from(meta: Node, files: Files) -> Paper:
    caller, named = read_caller(), meta.get("crossref-source")
    if named and not files.exists(Path(named.address())):
        raise InputError(named.where, f"The file {named.address()} was not found.", "Correct its name.")
    source = Path(named.address()) if named else next(iter(caller.inputs), None)
    if not source and is_reading_latex():
        cause = "pandoc does not say which LaTeX file this is, so its build files were not read."
        files.report.note(NOWHERE, cause, "Name it with -M crossref-source=paper.tex.")
    if source and source.suffix.lower() in SOURCE_SUFFIXES:
        return locate(source, files)._replace(caller=caller)
    return document_at(source or Path())._replace(caller=caller)
