"""The works of an .xtx library as BibTeX's entries."""

from collections.abc import Iterator

from texdeposit.databases.xtx_citing import Citer
from texdeposit.databases.xtx_texts import Texts
from texdeposit.model.diagnostics import NOWHERE, Location
from texdeposit.readers.bib.index import BibFile
from texdeposit.readers.entry import Entry
from texdeposit.readers.xtx.loading import Library
from texdeposit.readers.xtx.objects import Object, Resolver

_IN_THE_MODEL = {"newspaperarticle": "article", "url": "online", "rfc": "standard", "collection": "proceedings"}


def as_entry(key: str, work: Object, resolver: Resolver) -> Entry:
    kind, parent = work.definition.kind, resolver.parent(work)
    parent_doi = Texts().field(resolver.resolved(parent), "doi") if parent else ""
    return Entry(_IN_THE_MODEL.get(kind, kind), key, Texts().fields(work), work.definition.where, parent_doi)


class XtxDatabase:
    """A library, for those who would ask a BibTeX database."""

    def __init__(self, library: Library) -> None:
        self._resolver = Resolver(library)
        self._citer = Citer(self._resolver)
        self.files: list[BibFile] = []
        self.undefined: list[tuple[str, Location]] = []

    def preambles(self) -> Iterator[tuple[str, Location]]:
        return iter(self._resolver.library.texts["preamble"])

    def entries(self, key: str) -> list[Entry]:
        found = self._citer.find(key, NOWHERE)
        return [as_entry(key, self._resolver.resolved(found), self._resolver)] if found else []
