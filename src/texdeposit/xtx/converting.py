"""Works as the entries of a database, in BibTeX's language or CrossTeX's."""

from collections.abc import Callable, Iterable, Mapping

from texdeposit.databases.xtx_texts import Texts, printable
from texdeposit.model.dates import MONTHS
from texdeposit.readers.xtx.objects import Object, Resolver
from texdeposit.writers.bib import NewEntry, Remark, bib_text

_PRINTED = "author editor title booktitle journal series publisher institution organization school address".split()
_IN_BIBTEX = {"newspaperarticle": "article", "url": "misc", "rfc": "misc"}


def database_text(
    works: Mapping[str, Object],
    resolver: Resolver,
    fields_of: Callable[[Object], dict[str, str]] | None = None,
    as_xtx: bool = False,
    shared: Iterable[str] = (),
    source: str = "a database",
    escapes: bool = False,
) -> str:
    """The ``shared`` fields are given by @default. With ``escapes``, signs at which TeX would stop are escaped."""
    library = resolver.library
    places = {work.definition: (at, key) for at, (key, work) in enumerate(works.items())}
    blocks: list[NewEntry | Remark] = []
    defaults = dict.fromkeys(shared, "")
    for at, (key, work) in enumerate(works.items()):
        fields = {name: text for name, text in (fields_of or Texts().fields)(work).items() if name != "monthno"}
        fields |= {name: printable(fields[name]) for name in _PRINTED if escapes and name in fields}
        parent = resolver.parent(work)
        if parent and parent in places and (as_xtx or places[parent][0] > at):
            theirs = resolver.resolved(parent).fields
            fields = {name: text for name, text in fields.items() if work.fields[name] is not theirs.get(name)}
            fields["crossref"] = places[parent][1]
        elif "crossref" in fields and not as_xtx:  # BibTeX fails unless that entry follows
            fields["OPTcrossref"] = fields.pop("crossref")
        for name in defaults:
            if (text := fields.pop(name, "")) != defaults[name]:
                defaults[name] = text
                blocks.append(Remark(f"@default {name} = {{{text}}}"))
        kind = work.definition.kind if as_xtx else _bibtex_kind(work, fields)
        is_month = fields.get("month") in MONTHS and not isinstance(work.fields["month"][0], str)
        macros = {"month": fields["month"][:3].lower()} if is_month else {}
        blocks.append(NewEntry(kind, key, fields | macros, frozenset(macros)))
    strings = {} if as_xtx else library.strings  # for the .bib files that follow this one
    return bib_text(blocks, source, [text for text, _ in library.texts["preamble"]], strings)


def _bibtex_kind(work: Object, fields: dict[str, str]) -> str:
    """Also gives ``fields`` what a BibTeX style needs in order to print that kind."""
    kind = work.definition.kind
    if kind == "url" and fields.get("url"):
        fields.setdefault("howpublished", rf"\url{{{fields['url']}}}")
    if kind == "rfc" and fields.get("number"):
        fields.setdefault("howpublished", f"RFC {fields['number']}")
    return _IN_BIBTEX.get(kind, kind)
