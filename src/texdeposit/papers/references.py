"""Printed items and database entries, joined into an article's references."""

import re
from collections.abc import Iterable, Iterator, Mapping

from texdeposit.databases.entries import FindEntry
from texdeposit.latex.converter import Converter, finished
from texdeposit.latex.output import SAME_AUTHORS
from texdeposit.model.diagnostics import Location, Report
from texdeposit.model.identifiers import find_dois
from texdeposit.model.records import Reference, Work
from texdeposit.model.text import Span, plain
from texdeposit.readers.bbl.bysame import printed_authors, with_authors_repeated
from texdeposit.readers.bbl.compose import amsrefs_text, biblatex_text
from texdeposit.readers.bbl.items import Bibliography, Item
from texdeposit.readers.entry import Entry, read_work

# A key, its printed text and where that is; then the work, and the DOI of the book that its entry refers to.
Printed = tuple[str, list[Span], Location, Work, str]
_UNKNOWN = Work()
# These words speak of another work where they follow the cited one's numbers, or stand just before a DOI.
_OTHER = r"\b(?:errat|corrigend|correction|addend|reprint|translat|transl\.|review of|see also|retract)"
_OTHER_WORK = rf"(?i)[0-9].*{_OTHER}|{_OTHER}.{{0,25}}$"


def item_labels(lists: list[Bibliography]) -> dict[tuple[str, str], str]:
    r"""What ``\cite`` prints, for papers that come with no .aux."""
    items = (item for found in lists for item in found.items)
    return {("cite", item.key): _short_label(item.label) or str(number) for number, item in enumerate(items, 1)}


def _short_label(label: str) -> str:
    if "(" not in label:
        return label
    natbib = re.match(r"\s*(?:\{(?=.*\}\s*$))?([^(]*)\(([^)]*)\)", label, re.DOTALL)
    return f"{natbib[1]} {natbib[2]}" if natbib else label


def read_references(
    found: Bibliography,
    find_entry: FindEntry,
    converter: Converter,
    citation_types: Mapping[str, str],
    in_full: bool = False,
) -> Iterator[Reference]:
    def described(item: Item) -> Printed:
        spans = _composed(found, item.entry, converter) if item.entry else converter.spans(item.source, item.where)
        if not (entry := find_entry(item.key, spans) or item.entry):
            return item.key, spans, item.where, _UNKNOWN, ""
        return item.key, spans, item.where, read_work(entry, converter, citation_types, in_full), entry.parent_doi

    return joined_references(
        (described(one) for item in found.items for one in item.members or [item]), converter.report
    )


def joined_references(items: Iterable[Printed], report: Report) -> Iterator[Reference]:
    previous: tuple[list[Span], Work] = [], _UNKNOWN  # the last reference that spelt its authors out
    authors: str | None = None
    for key, spans, where, work, parent_doi in items:
        if _opens_with_rule(spans):
            authors = printed_authors(*previous) if authors is None else authors
            spans = with_authors_repeated(spans, authors)
        else:
            previous, authors = (spans, work), None
        reference = Reference(key, tuple(map(_with_whole_address, finished(spans))), work, where)
        if not work.doi and (doi := _printed_doi(reference, parent_doi, report)):
            reference = reference._replace(work=work._replace(doi=doi))
        yield reference


def numbered(references: Iterable[Reference]) -> tuple[Reference, ...]:
    """Keys become KEY-n, as in crossrefware, which puts no hyphen after an empty key or "0"."""
    return tuple(
        Reference(f"{key}{'' if key in ('', '0') else '-'}{number}", text, work, where)
        for number, (key, text, work, where, _) in enumerate(references, 1)
    )


def _composed(found: Bibliography, entry: Entry, converter: Converter) -> list[Span]:
    return list((biblatex_text if found.dialect == "biblatex" else amsrefs_text)(entry, converter))


def _opens_with_rule(spans: list[Span]) -> bool:
    opening = "".join([span.text for span in spans[:10]])
    return SAME_AUTHORS in opening or opening.lstrip().startswith("——")


def _with_whole_address(span: Span) -> Span:
    """A deposit's text cannot be clicked, so a link that shows only the end of its address shows all of it."""
    is_shortened = span.link and "/" in span.text and span.link.endswith("/" + span.text)
    return span._replace(text=span.link) if is_shortened else span


def _printed_doi(reference: Reference, parent_doi: str, report: Report) -> str:
    links = [span.link for span in reference.text if span.link]
    text = plain(reference.text)
    dois = find_dois([text, *links])
    if parent_doi:
        dois = [doi for doi in dois if doi.lower() not in parent_doi.replace("\\", "").lower()]
    if not dois:
        return ""
    before, _, after = text.partition(dois[0])
    if len(dois) > 1:
        doubt = f"names {len(dois)} DOIs"
    elif dois[0] in text and re.search(_OTHER_WORK, before[-300:]):
        doubt = "has a DOI that may be another work's"
    elif not find_dois(links) and ("," in dois[0] or re.match(r"\.? [0-9]", after)):
        doubt = "has a DOI whose end is not clear"
    else:
        return dois[0]
    cause = f"The reference {reference.key} {doubt}, so none was taken as its own."
    report.note(reference.where, cause, "A doi field in its entry would settle it.")
    return ""
