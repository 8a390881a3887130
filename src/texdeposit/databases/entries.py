"""The entry that a key or a printed reference stands for."""

import re
from collections.abc import Callable, Iterable

from texdeposit.databases.xtx_entries import XtxDatabase
from texdeposit.latex.converter import Converter
from texdeposit.latex.source import blank_comments
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.names import letters
from texdeposit.model.text import Span
from texdeposit.readers.bib.database import Database
from texdeposit.readers.entry import Entry

FindEntry = Callable[[str, list[Span]], Entry | None]  # by its key and its printed text


def learn_preambles(preambles: Iterable[tuple[str, Location]], converter: Converter) -> None:
    for text, where in preambles:
        converter.learn(blank_comments(text), where)


def entry_finder(database: Database | XtxDatabase, converter: Converter) -> FindEntry:
    """Learns the database's @preamble. A fault in an entry is a warning, and costs only that entry's fields."""
    report = converter.report
    try:
        learn_preambles(database.preambles(), converter)
    except InputError as fault:
        report.tolerate(fault)

    def find_entry(key: str, printed: list[Span]) -> Entry | None:
        try:
            entries = database.entries(key)
        except InputError as fault:
            report.tolerate(fault, "Until then its fields are left out.")
            return None
        while database.undefined:
            name, where = database.undefined.pop()
            report.warn(where, f"The @string {name} is not defined, so it is empty.", "Define it before its use.")
        if len(entries) < 2:
            return entries[0] if entries else None
        # Lists with databases of their own may use one key for different works.
        text = letters("".join(span.text for span in printed))
        return max(entries, key=lambda entry: _likeness(entry, text, converter))

    return find_entry


def _likeness(entry: Entry, printed: str, converter: Converter) -> int:
    values = (
        converter.plain(entry.get(*names), entry.where)
        for names in (("title",), ("year", "date"), ("author",), ("pages",))
    )
    return sum(1 if letters(word) in printed else -1 for value in values for word in re.findall(r"\w{3,}", value)[:8])
