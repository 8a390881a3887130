"""The .bcf file, which names biber's databases."""

from lxml import etree

from texdeposit.model.diagnostics import InputError, Location
from texdeposit.readers.xml import safe_parser


def read_bcf(data: bytes, name: str) -> dict[str, Location]:
    """The local .bib files, or patterns for them, with where each is named."""
    try:
        root = etree.fromstring(data, safe_parser())
    except etree.XMLSyntaxError as fault:
        raise InputError(
            Location(name, fault.lineno or 0), "The file is cut short or damaged.", "Build again."
        ) from None
    return {
        source.text.strip(): Location(name, source.sourceline or 0)
        for source in root.iter("{*}datasource")
        if source.text and source.get("type", "file") == "file" and source.get("datatype", "bibtex") == "bibtex"
    }
