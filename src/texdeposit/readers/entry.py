"""A database entry in BibTeX's terms, whichever file it came from, and its meaning as a Work."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import Location, Report, nearest, quoted
from texdeposit.model.identifiers import find_arxiv, find_dois, parse_doi
from texdeposit.model.names import Name, parse_name, split_at_word
from texdeposit.model.records import Work
from texdeposit.model.text import clean
from texdeposit.model.vocabulary import CITATION_TYPES

_TYPES_BY_KIND = {
    "journal_article": "article review suppperiodical",
    "journal": "periodical",
    "book": "book mvbook booklet collection mvcollection reference mvreference",
    "book_chapter": "inbook incollection bookinbook suppbook suppcollection inreference",
    "conference_paper": "inproceedings conference",
    "conference_proceedings": "proceedings mvproceedings",
    "dissertation": "phdthesis mastersthesis thesis",
    "report": "techreport report",
    "web_resource": "online electronic www webpage",
    "software": "software softwareversion softwaremodule",
    "dataset": "dataset data",
    "patent": "patent",
    "standard": "standard",
    "preprint": "preprint",
}
_KINDS = {entry_type: kind for kind, types in _TYPES_BY_KIND.items() for entry_type in types.split()}
_PREPRINT_SERVER = r"(?i)(?:preprint\W*)?(?:arxiv|biorxiv|medrxiv|corr)\b|preprint$"
_WHOLE_BOOKS = ("book", "conference_proceedings", "dissertation")  # whose "pages" is a count
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()


class Entry(NamedTuple):
    """Field names are in lower case, and values are TeX."""

    kind: str
    key: str
    fields: dict[str, str]
    where: Location
    parent_doi: str = ""  # of the book that it cross-refers to, which a style may print as if it were the entry's

    def get(self, *names: str) -> str:
        for name in names:
            if value := self.fields.get(name):
                return value
        return ""


def read_names(source: str, where: Location, converter: Converter) -> tuple[Name, ...]:
    """The names of an author or editor field."""
    text = converter.names(source, where) if source else ""
    return tuple(name for name in map(parse_name, split_at_word(text, "and")) if name.family)


def canonical_names(source: str) -> str:
    """An author field with each plain "First Last" turned into "Last, First"."""

    def turned(name: str) -> str:
        parts = parse_name(name)
        is_plain = parts.given and not re.search(r"[\\{~]", name)
        return ", ".join(filter(None, (parts.surname, parts.suffix, parts.given))) if is_plain else name

    return " and ".join(map(turned, split_at_word(source, "and")))


def read_work(entry: Entry, converter: Converter, citation_types: Mapping[str, str], in_full: bool = False) -> Work:
    """``in_full`` adds what a deposit has no place for."""

    def text(*names: str) -> str:
        return converter.plain(entry.get(*names), entry.where)

    def title(main: str, sub: str) -> str:
        return ": ".join(filter(None, (text(main), text(sub))))

    journal = text("journal", "journaltitle")
    is_preprint = bool(journal and re.match(_PREPRINT_SERVER, journal))
    arxiv = find_arxiv(_arxiv_hints(entry, journal))
    links = [converter.address(entry.get(name), entry.where) for name in ("url", "ee") if "doi." in entry.get(name)]
    work = Work(
        kind=_kind(
            entry, is_preprint or (not journal and bool(entry.get("eprint") or arxiv)), converter, citation_types
        ),
        authors=read_names(entry.get("author"), entry.where, converter),
        editors=read_names(entry.get("editor"), entry.where, converter),
        title=title("title", "subtitle"),
        journal="" if is_preprint else journal,
        book_title=title("booktitle", "booksubtitle") or text("maintitle"),
        series="" if journal else text("series"),
        edition=text("edition"),
        chapter=text("chapter"),
        volume="" if is_preprint else text("volume"),
        issue=text("number", "issue"),
        first_page=text("pages"),
        article_number=text("eid", "articleno", "article-number"),
        year=text("year", "date"),
        doi=own_doi(converter.address(entry.get("doi"), entry.where), links, entry.key, entry.where, converter.report),
        arxiv=arxiv,
        isbn=text("isbn-13", "isbn"),
        issn=text("issn"),
        where=entry.where,
    )
    return _with_imprint(tidied(work), entry, converter) if in_full else tidied(work)


def _with_imprint(work: Work, entry: Entry, converter: Converter) -> Work:
    def text(*names: str) -> str:
        return converter.plain(entry.get(*names), entry.where)

    last_page = re.match(r"[^,–—-]+[–—-]+ ?([\w:.]*\w)", text("pages")) if work.first_page else None
    return work._replace(
        last_page=last_page[1] if last_page else "",
        publisher=text("publisher", "school", "institution", "organization"),
        place=text("address", "location"),
        url=clean(converter.address(entry.get("url"), entry.where)),
    )


def _arxiv_hints(entry: Entry, journal: str) -> str:
    is_arxiv = entry.get("archiveprefix", "eprinttype").lower() in ("arxiv", "")
    numbers = (entry.get("eprint") * is_arxiv, entry.get("arxiv"), entry.get("volume") * (journal.lower() == "corr"))
    others = (entry.get(name) for name in ("journal", "journaltitle", "howpublished", "note", "url"))
    return " ".join([*(f"arXiv:{number.removeprefix('abs/')}" for number in numbers if number), *others])


def tidied(work: Work) -> Work:
    """With each number picked out of the field that held it: the year of a date, the first of a range of pages."""
    year = re.search(r"(?<![0-9])[12][0-9]{3}(?![0-9])", work.year)
    first_page = re.match(r"(?i)(?:pp?\.\s*)?([\w:.]*[0-9]\w*|[ivxlc]+\b)", work.first_page)
    return work._replace(
        year=year[0] if year else "",
        first_page=first_page[1] if first_page and work.kind not in _WHOLE_BOOKS else "",
        edition=work.edition and _edition_number(work.edition),
        isbn=_first_of(work.isbn, r"(?:97[89][ –-]?)?(?:[0-9][ –-]?){9}[0-9Xx]"),
        issn=_first_of(work.issn, r"[0-9]{4}[ –-]?[0-9]{3}[0-9Xx]"),
    )


def _kind(entry: Entry, is_preprint: bool, converter: Converter, citation_types: Mapping[str, str]) -> str:
    if stated := entry.get("crossrefentrytype").strip("{} ").replace("\\_", "_").lower():
        if stated in CITATION_TYPES:
            return stated
        converter.report.warn(
            entry.where,
            f"crossrefentrytype {quoted(stated)} is not one of Crossref's types, so it was ignored.",
            f"The nearest is {nearest(stated, CITATION_TYPES, cutoff=0)}.",
        )
    if entry.kind in citation_types:
        return citation_types[entry.kind]
    if is_preprint and entry.kind in ("article", "misc", "unpublished", "online"):
        return "preprint"
    return _KINDS.get(entry.kind, "other")


def own_doi(stated: str, links: list[str], key: str, where: Location, report: Report) -> str:
    """From an entry's doi field, or else a doi.org address among its links."""
    if stated:
        try:
            return parse_doi(stated.rstrip(".,"))
        except ValueError as fault:
            report.warn(
                where, f"The doi of {key}, {quoted(stated)}, {fault}.", "It was left out; correct it in the entry."
            )
    return next(iter(find_dois(link for link in links if "doi." in link)), "")


def _edition_number(edition: str) -> str:
    if number := re.match(r"[0-9]+(?![.][0-9])|[0-9.]*[0-9]", edition):
        return number[0]
    word = edition.lower().partition(" ")[0]
    return str(_ORDINALS.index(word) + 1) if word in _ORDINALS else edition


def _first_of(text: str, pattern: str) -> str:
    """Databases list several numbers with remarks: "0-201-13447-0 (hardback), 0-201-13448-9"."""
    return match[0] if text and (match := re.search(rf"(?<![0-9]){pattern}(?![0-9])", text)) else text
