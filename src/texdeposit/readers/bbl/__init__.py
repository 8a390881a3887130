"""Printed reference lists: BibTeX's and hand-written ones, biblatex's and amsrefs's."""

from texdeposit.model.diagnostics import Location
from texdeposit.readers.bbl.amsrefs import read_amsrefs
from texdeposit.readers.bbl.biblatex import read_biblatex
from texdeposit.readers.bbl.items import Bibliography, read_items


def read_bibliography(source: str, where: Location) -> Bibliography:
    """Read a .bbl, or the list inside another file. Comments have been blanked."""
    if "\\endentry" in source or "\\enddatalist" in source:
        return read_biblatex(source, where)
    if "{biblist}" in source:
        return read_amsrefs(source, where)
    return read_items(source, where)
