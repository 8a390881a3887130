"""Crossref's log of one upload."""

from lxml import etree

from texdeposit.model.uploads import LogRecord
from texdeposit.readers.xml import safe_parser, text_of


def read_log(data: bytes) -> tuple[str, list[LogRecord]] | None:
    """A submission's status and its records, or None if this is no log."""
    try:
        root = etree.fromstring(data.lstrip(), safe_parser())
    except etree.XMLSyntaxError:
        return None
    if root.tag != "doi_batch_diagnostic":
        return None
    return root.get("status", ""), [
        LogRecord(
            text_of(record, "doi"),
            record.get("status", ""),
            text_of(record, "msg"),
            [text_of(doi) for doi in record.iterfind("dois_in_conflict/doi")],
            [f"{one.get('key')}: {text_of(one)}" for one in record.iterfind(".//citation[@status='error']")],
        )
        for record in root.iter("record_diagnostic")
    ]
