"""A reference list's TeX as a web page."""

from collections.abc import Mapping
from functools import partial

from texdeposit.databases.entries import learn_preambles
from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import Location, Report
from texdeposit.model.listing import Listing
from texdeposit.writers.web_list import list_page


def web_page(listing: Listing, title: str, places: Mapping[str, Location], report: Report) -> bytes:
    converter = Converter(report)
    converter.use_labels({("cite", one.key): one.label or str(at) for at, one in enumerate(listing.items, 1)})
    learn_preambles(listing.preambles, converter)
    return list_page(listing, title, lambda item: partial(converter.text, where=places[item.key]))
