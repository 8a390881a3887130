"""A paper's printed references, in another format."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from lxml import etree

from texdeposit.files import AnyPath, Files, optional_path
from texdeposit.journals import Journals, nearest_settings
from texdeposit.latex.converter import Converter
from texdeposit.lists.rebuilding import rebuilt_database
from texdeposit.model.diagnostics import InputError, Location, Report
from texdeposit.model.records import Reference
from texdeposit.model.vocabulary import LIST_FORMATS
from texdeposit.outputs.result import Output
from texdeposit.papers.latex.full_references import PrintedLists
from texdeposit.readers.xml import safe_parser
from texdeposit.writers.csl import csl_json
from texdeposit.writers.jats.references import reference_list_xml
from texdeposit.writers.springer import springer_xml

_WRITERS: dict[str, Callable[[Iterable[Reference]], bytes]] = {
    "csl-json": csl_json,
    "jats": reference_list_xml,
    "springer": springer_xml,
}


def reference_list(
    paper: AnyPath, *, to: str, offline: bool = False, config: AnyPath | None = None, xslt: AnyPath | None = None
) -> Output:
    """The printed references of a built paper or a .bbl. Only "bibtex" asks any service, unless ``offline``."""
    if to not in LIST_FORMATS or (xslt and to != "jats"):
        raise ValueError(f"to must be one of {', '.join(LIST_FORMATS)}, and xslt needs jats")
    files, path, settings = Files(Report()), Path(paper), optional_path(config)
    try:
        lists = PrintedLists(path, files, _converter(settings, path.parent, files))
        if to == "bibtex":
            data = rebuilt_database(lists, None if offline else (settings, path.parent), files).encode()
        else:
            data = _WRITERS[to](lists.references())
        return Output(_transformed(data, Path(xslt), files) if xslt else data, files.report.diagnostics)
    except InputError as fault:
        files.report.refuse(fault)
        return Output(None, files.report.diagnostics)


def _converter(config: Path | None, folder: Path, files: Files) -> Converter:
    """It knows the journal's macros, if there is a journal. Faults in its other settings do not matter here."""
    path = config or nearest_settings(folder, files)
    if not path or path.suffix.lower() != ".toml":
        return Converter(files.report)
    return Journals(path, files, Report(), ExitStack()).profile(folder).converter.copy(files.report)


def _transformed(xml: bytes, path: Path, files: Files) -> bytes:
    only_reading = etree.XSLTAccessControl(read_network=False, write_network=False, write_file=False, create_dir=False)
    try:
        sheet = etree.fromstring(files.read_bytes(path), safe_parser(), base_url=str(path))
        result: Any = etree.XSLT(sheet, access_control=only_reading)(etree.fromstring(xml))
        return bytes(result)
    except etree.LxmlError as fault:
        where = Location(str(path), getattr(fault, "lineno", 0) or 0)
        raise InputError(where, f"This stylesheet failed ({fault}).", "Correct it; it must be XSLT 1.0.") from None
