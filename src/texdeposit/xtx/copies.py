"""An .xtx database as a .bib, for programs that read no other."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from texdeposit.databases.xtx_citing import Citer
from texdeposit.files import Files, write_atomically
from texdeposit.model.diagnostics import NOWHERE, Location
from texdeposit.readers.xtx.loading import Library
from texdeposit.readers.xtx.objects import Object, Resolver
from texdeposit.services.cache import cache_folder
from texdeposit.xtx.converting import database_text


def as_bib(path: Path, cited: Iterable[str], files: Files) -> Path:
    """A copy in the cache that pandoc can read."""
    library = Library([path.parent], files)
    library.load(path)
    resolver = Resolver(library)
    data = database_text(every_work(resolver, dict.fromkeys(cited, NOWHERE)), resolver).encode()
    copy = cache_folder() / "converted" / hashlib.sha256(data).hexdigest()[:20] / f"{path.stem}.bib"
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(copy, data)
    return copy


def every_work(resolver: Resolver, citations: Mapping[str, Location]) -> dict[str, Object]:
    """So that papers which share a folder share a file. A fault counts only in a work that is cited."""
    cited = Citer(resolver).cited(citations, None)
    keys = {work.definition: key for key, work in cited.items()}
    taken, works = {key.lower() for key in cited}, {}  # BibTeX's keys have no letter case
    for definition in resolver.library.publications:
        if definition in keys:
            works[keys[definition]] = cited[keys[definition]]
        elif definition.keys[0].lower() not in taken and (work := resolver.quietly(definition)):
            works[definition.keys[0]] = work
            taken.add(definition.keys[0].lower())
    return works
