"""Which institution is whose, from the lines under a manuscript's authors."""

import re
from collections.abc import Iterator

from texdeposit.model.body import NOTE
from texdeposit.model.names import is_suffix, letters
from texdeposit.model.records import Affiliation, Contributor, Sourced
from texdeposit.model.text import RichText, Span, characters, normalized
from texdeposit.readers.people import DEGREE, limit_affiliations, spelt_out

_RAISED = "([⁰¹²³⁴-⁹]+(?:[,˒⁻][⁰¹²³⁴-⁹]+)*)"
_REMARK = (
    r"(?i)\b(?:contribut|equal|correspond|deceased|(?:present|current) address|joint (?:first|senior)|these authors)"
)
_EMAIL = r"(?i)(?:e-?mail:? ?)?(?<![^\s:(])[^\s@]++@.*"


def with_affiliation(people: tuple[Contributor, ...], line: str) -> tuple[Contributor, ...]:
    """Empty unless the line is an author's name and an institution."""
    name, _, place = line.partition(",")
    orcid = re.search(r"(?i)[,;]? *(?:orcid:? *|https?://orcid\.org/)+([0-9X-]{19})", place)
    owners = [one for one in people if letters(str(one.name)) == letters(name)]
    if len(owners) != 1 or "@" in place or not place.strip():
        return ()
    [owner] = owners
    institution = Affiliation((place.replace(orcid[0], "") if orcid else place).strip(" ."), where=owner.where)
    placed = owner._replace(
        affiliations=(*owner.affiliations, institution), orcid=Sourced(orcid[1], owner.where) if orcid else owner.orcid
    )
    return tuple(placed if one is owner else one for one in people)


def with_marked_affiliations(
    people: tuple[Contributor, ...], authors: RichText, lines: list[RichText]
) -> tuple[tuple[Contributor, ...], list[RichText], bool]:
    """Follow raised numbers or letters from the authors to the lines that start with them.

    Also returns the lines that were used, and whether every mark was followed.
    """
    places = {mark: line for line in reversed(lines) if (mark := _opening_mark(with_raised_digits(line)))}
    placed, used, is_complete = list(people), {}, True
    for at, mark in _marks(people, authors):
        if at < 0 or mark not in places:
            is_complete = False
            continue
        used[mark], person = places[mark], placed[at]
        institution = Affiliation(_institution(with_raised_digits(places[mark])), where=person.where)
        limit_affiliations(len(person.affiliations) + 1, person)
        placed[at] = person._replace(affiliations=(*person.affiliations, institution))
    # Several institutions on one line would all go to the first one's authors.
    if any("sup" in span.styles for line in used.values() for span in with_raised_digits(line)[1:]):
        return people, [], False
    return tuple(placed), list(used.values()), is_complete


def with_raised_digits(line: RichText) -> RichText:
    """Some people type the character ¹, and not a raised 1."""
    return tuple(
        span._replace(text=normalized("NFKD", piece).replace("−", "-").replace("˒", ","), styles=("sup",))
        if at % 2
        else span._replace(text=piece)
        for span in line
        for at, piece in enumerate([span.text] if span.math else re.split(_RAISED, span.text))
        if piece
    )


def _opening_mark(line: RichText) -> str:
    """Of a line that names an institution."""
    mark = line[0].text.strip(" )") if line and "sup" in line[0].styles else ""
    return mark if mark.isalnum() and (name := _institution(line)) and not re.search(_REMARK, name) else ""


def _institution(line: RichText) -> str:
    return re.sub(_EMAIL, "", characters(line[1:])).strip(" .,;(")


def _marks(people: tuple[Contributor, ...], authors: RichText) -> Iterator[tuple[int, str]]:
    """Each with the number of the author whose name it follows."""
    at, owner, before = 0, -1, ""
    for span in authors:
        if not is_mark(span):
            before += span.text
            continue
        while at < len(people) and (found := before.find(people[at].name.family)) >= 0:
            owner, at, before = at, at + 1, before[found + len(people[at].name.family) :]
        rest = re.sub(DEGREE, "", before.rstrip()).strip(" ,")
        owner = -1 if letters(rest) and not is_suffix(rest) else owner
        yield from ((-1 if span.link else owner, mark) for mark in re.findall(r"\w+|[^\w\s,]", spelt_out(span.text)))
        before = ""


def is_mark(span: Span) -> bool:
    return "sup" in span.styles or span.link.startswith(NOTE)
