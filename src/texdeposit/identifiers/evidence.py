"""How a candidate compares with a citation, point by point."""

import re
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz import fuzz

from texdeposit.identifiers.words import (
    names_venue,
    numerals,
    same_surname,
    squeezed,
    swaps_a_word,
    venue_likeness,
    words,
)
from texdeposit.model.candidates import Candidate, Citation
from texdeposit.model.names import OTHERS, Name
from texdeposit.model.records import Work

_SAME_TITLE, _LIKE_TITLE = 94, 80  # of 100
_CLAUSE_END = r"[.,;:?!“”\"()\[\]—–]|\s-\s"
_YEAR = r"(?<![\w/–-])(?:1[6-9]|20)[0-9]{2}(?![0-9–-])"


class Point(IntEnum):
    DIFFERS = -1
    UNKNOWN = 0  # one side does not say
    NEAR = 1
    SAME = 2


class Evidence(NamedTuple):
    title: Point
    authors: Point
    year: Point
    venue: Point
    volume: Point
    issue: Point
    pages: Point


def compare(citation: Citation, candidate: Candidate) -> Evidence:
    return _by_fields(citation.work, candidate) if citation.has_fields else _by_text(citation.text, candidate)


def _by_fields(work: Work, candidate: Candidate) -> Evidence:
    theirs = candidate.work
    volume, titles = _number(work.volume, theirs.volume), [work.title] * bool(work.title)
    if work.kind == "book" and work.volume and not work.series:  # a part of the work, which its title may give
        volume = _number(work.volume, theirs.title) or (volume if len(theirs.volume) == 1 else Point.UNKNOWN)
        titles += [f"{title} {work.volume}" for title in titles]
    elif not work.journal:
        volume = max(Point.UNKNOWN, volume)
    return Evidence(
        title=max((_title(ours, title) for title in candidate.titles for ours in titles), default=Point.UNKNOWN),
        authors=_authors(work.authors or work.editors, theirs.authors or theirs.editors),
        year=_year([int(work.year)] if work.year else [], candidate.years),
        venue=_venue(work.journal or work.book_title, candidate),
        volume=volume,
        issue=_number(work.issue, theirs.issue),
        pages=_pages([work.first_page, work.article_number], candidate),
    )


def _title(cited: str, known: str) -> Point:
    likeness = fuzz.ratio(squeezed(cited), squeezed(known))
    shorter, longer = sorted((cited, known), key=lambda title: len(squeezed(title)))
    if likeness >= _LIKE_TITLE and _is_sibling(cited, known):
        return Point.DIFFERS
    if likeness >= _SAME_TITLE and not _has_other_word(cited, known):
        return Point.SAME
    # One of them lacks a subtitle, or a heading such as "Review:".
    return Point.NEAR if likeness >= _LIKE_TITLE or _clauses_holding(longer, shorter) else Point.DIFFERS


def _is_sibling(cited: str, known: str) -> bool:
    return numerals(cited) != numerals(known) or swaps_a_word(cited, known)


def _has_other_word(cited: str, known: str) -> bool:
    return any(
        (len(word) > 3 or word in ("non", "not"))
        and word not in squeezed(other)
        and not any(fuzz.ratio(word, known_word) >= 75 for known_word in words(other))
        for one, other in ((cited, known), (known, cited))
        for word in words(one)
    )


def _clauses_holding(text: str, title: str) -> tuple[int, int] | None:
    """Which run of a text's clauses is this title, if any is."""
    wanted = squeezed(title)
    clauses = [squeezed(clause) for clause in re.split(_CLAUSE_END, text)[:200]]
    ends, whole = [0, *accumulate(map(len, clauses))], "".join(clauses)
    runs = (
        (fuzz.ratio(whole[start:end], wanted), first, last)
        for first, start in enumerate(ends)
        for last, end in enumerate(ends)
        if end > start and abs(end - start - len(wanted)) <= len(wanted) // 10
    )
    likeness, first, last = max(runs, default=(0, 0, 0))
    return (first, last) if likeness >= _SAME_TITLE else None


def _authors(cited: tuple[Name, ...], known: tuple[Name, ...]) -> Point:
    cited = tuple(name for name in cited if name != OTHERS)[:10]
    if not cited or not known:
        return Point.UNKNOWN
    found = [any(_same_person(name, other) for other in known) for name in cited]
    if _same_person(cited[0], known[0]) and sum(found) >= min(len(cited), len(known)) * 0.6:
        return Point.SAME
    return Point.NEAR if sum(found) >= len(cited) * 0.6 else Point.DIFFERS


def _same_person(one: Name, other: Name) -> bool:
    if same_surname(one.surname, other.surname):
        initials = [{word[0] for word in words(name.given)} for name in (one, other)]
        return not all(initials) or not initials[0].isdisjoint(initials[1])
    if one.family.isupper() and len(one.family) <= 3 and same_surname(one.given, other.surname):  # "Polyzos SA"
        return True
    # Either side may have split the name otherwise: "Korn J.", "Li Na", a team.
    first, second = ({word for word in words(str(name)) if len(word) > 1} for name in (one, other))
    return bool(first and second) and (first <= second or second <= first)


def _year(cited: list[int], known: tuple[int, ...]) -> Point:
    gap = min((abs(one - other) for one in cited for other in known), default=None)
    return Point.UNKNOWN if gap is None else Point.SAME if gap == 0 else Point.NEAR if gap == 1 else Point.DIFFERS


def _venue(cited: str, candidate: Candidate) -> Point:
    if not cited or not candidate.venues:
        return Point.UNKNOWN
    likeness = max(
        venue_likeness(name, venue) for venue in candidate.venues for name in {cited, cited.partition(":")[0]}
    )
    if candidate.work.kind == "book":  # its venue is a series, which is seldom cited
        return Point.SAME if likeness >= 0.75 else Point.UNKNOWN
    return Point.SAME if likeness >= 0.75 else Point.NEAR if likeness >= 0.5 else Point.DIFFERS


def _number(cited: str, known: str) -> Point:
    first, second = set(numerals(cited)), set(numerals(known))
    return Point.UNKNOWN if not first or not second else Point.SAME if first & second else Point.DIFFERS


def _pages(cited: list[str], candidate: Candidate) -> Point:
    theirs = candidate.work
    if theirs.first_page == "0":  # stands for no pages at all
        return Point.UNKNOWN
    points = [_number(page, known) for page in cited for known in (theirs.first_page, theirs.article_number)]
    if Point.SAME in points:
        return Point.SAME
    if not theirs.first_page or Point.DIFFERS not in points:
        return Point.UNKNOWN
    first, last = theirs.first_page, candidate.last_page
    # People cite a page within the paper; and "1" stands for the pages of many a paper that has a number.
    inside = [int(page) for page in cited if page.isdecimal()] if first.isdecimal() and last.isdecimal() else []
    return (
        Point.UNKNOWN
        if first == "1"
        or ("1" in cited and last in ("", first))
        or any(int(first) <= page <= int(last) for page in inside)
        else Point.DIFFERS
    )


def _by_text(text: str, candidate: Candidate) -> Evidence:
    text, theirs = re.sub(r"\S+://\S+", "", text[:1500]), candidate.work
    title, before, after = Point.UNKNOWN, text, text
    if run := next(filter(None, (_clauses_holding(text, title) for title in candidate.titles)), None):
        cuts = [0, *(match.end() for match in re.finditer(_CLAUSE_END, text)), len(text)]
        before, after = text[: cuts[run[0]]], text[cuts[run[1]] :]
        is_other_part = re.match(r"\s*(?:(?i:part) \w+|[IVX]{1,4})\s*[.,:]", after)
        is_changed = all(_is_sibling(text[cuts[run[0]] : cuts[run[1]]], one) for one in candidate.titles)
        title = Point.DIFFERS if is_other_part or is_changed else Point.SAME
    rest = f"{before} {after}" if run else text
    volume, issue, page = _locators(after)
    has_venue = any(names_venue(after, venue) for venue in candidate.venues)
    numbers = set(numerals(after))
    # A number that stands alone may be anything, such as a book's place in a series.
    loose_pages = numbers - {theirs.volume} if has_venue or theirs.volume in numbers or not theirs.volume else set()
    return Evidence(
        title=title,
        authors=_authors_in(before, theirs.authors or theirs.editors),
        year=_year([int(year) for year in re.findall(_YEAR, rest)[:2]], candidate.years),
        venue=Point.SAME if has_venue else Point.UNKNOWN,
        volume=_number(volume, theirs.volume) if volume else _among(theirs.volume, numbers),
        issue=_number(issue, theirs.issue),
        pages=_pages([page], candidate) if page else _among(theirs.first_page or theirs.article_number, loose_pages),
    )


def _locators(text: str) -> tuple[str, str, str]:
    """The volume, issue and first page, where their usual layouts show them."""
    text = re.sub(_YEAR, "YEAR", text)
    numbered = re.search(r"\b(\d+) ?(?:\(([\d/–-]+)\)|:(\d)(?= ?\(YEAR|, ))", text)
    volume = numbered or re.search(
        r"(?i)\bv(?:ol(?:ume)?)?\.? ?(\d+)|\b(\d+)(?= \(YEAR\)|:[A-Za-z]?\d|, [A-Za-z]?\d+[–-])", text
    )
    issue = re.search(r"(?i)\b(?:no?\.|number) ?(\d+)", text)
    page = re.search(r"(\d+)[–-]+[A-Za-z]?\d+(?![\d)])|(?:\) ?:|\bpp?\.) ?[A-Za-z]?(\d+)", text)
    return (
        (volume[1] or volume[2]) if volume else "",
        (numbered[2] or numbered[3]) if numbered else issue[1] if issue else "",
        (page[1] or page[2]) if page else "",
    )


def _among(known: str, numbers: set[str]) -> Point:
    return Point.SAME if known and known != "1" and numbers.issuperset(numerals(known) or ["none"]) else Point.UNKNOWN


def _authors_in(text: str, known: tuple[Name, ...]) -> Point:
    opening = words(text)[:60]
    if not known or not opening:
        return Point.UNKNOWN
    found = [any(same_surname(word, name.family) for word in opening if len(word) > 1) for name in known[:10]]
    return Point.SAME if found[0] else Point.NEAR if sum(found) >= len(found) * 0.6 else Point.DIFFERS
