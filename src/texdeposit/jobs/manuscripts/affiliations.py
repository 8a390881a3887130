"""Which institution is whose, from the lines under a manuscript's authors."""

import re
from collections.abc import Iterator

from texdeposit.model.body import NOTE
from texdeposit.model.names import letters
from texdeposit.model.records import Affiliation, Contributor, Sourced
from texdeposit.model.text import RichText, Span, characters
from texdeposit.readers.people import limit_affiliations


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
    places = {line[0].text.strip(" )"): line for line in reversed(lines) if len(line) > 1 and "sup" in line[0].styles}
    places = {mark: line for mark, line in places.items() if mark.isalnum() and "@" not in characters(line)}
    placed, used, is_complete = list(people), {}, True
    for at, mark in _marks(people, authors):
        if at < 0 or mark not in places:
            is_complete = False
            continue
        used[mark], person = places[mark], placed[at]
        institution = Affiliation(characters(places[mark][1:]).strip(" .,;"), where=person.where)
        limit_affiliations(len(person.affiliations) + 1, person)
        placed[at] = person._replace(affiliations=(*person.affiliations, institution))
    # Several institutions on one line would all go to the first one's authors.
    if any("sup" in span.styles for line in used.values() for span in line[1:]):
        return people, [], False
    return tuple(placed), list(used.values()), is_complete


def _marks(people: tuple[Contributor, ...], authors: RichText) -> Iterator[tuple[int, str]]:
    """Each with the number of the author whose name it follows."""
    at, owner, before = 0, -1, ""
    for span in authors:
        if not is_mark(span):
            before += span.text
            continue
        while at < len(people) and (found := before.find(people[at].name.family)) >= 0:
            owner, at, before = at, at + 1, before[found + len(people[at].name.family) :]
        owner = -1 if letters(before) else owner
        yield from ((-1 if span.link else owner, mark) for mark in re.findall(r"\w+|[^\w\s,]", span.text))
        before = ""


def is_mark(span: Span) -> bool:
    return "sup" in span.styles or span.link.startswith(NOTE)
