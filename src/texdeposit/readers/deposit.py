"""A Crossref deposit, whoever wrote it."""

from lxml import etree

from texdeposit.model.diagnostics import InputError, Location
from texdeposit.readers.xml import Element, local_name, safe_parser


def read_deposit(data: bytes, name: str) -> Element:
    try:
        root = etree.fromstring(data, safe_parser())
    except etree.XMLSyntaxError as fault:
        cause = f"This is not well-formed XML ({str(fault).partition(', line ')[0]})."
        raise InputError(Location(name, fault.lineno or 0), cause, "Correct it, or make the file again.") from None
    if local_name(root) != "doi_batch":
        cause = f"This is not a Crossref deposit: it starts with <{local_name(root)}>, not <doi_batch>."
        raise InputError(Location(name, root.sourceline or 0), cause, "Make one with 'texdeposit crossref'.")
    if root.getroottree().docinfo.doctype:
        raise InputError(Location(name), "A Crossref deposit has no DOCTYPE.", "Remove it, or name a deposit.")
    return root
