"""One article from two accounts of it."""

from typing import Any

from texdeposit.model.names import letters
from texdeposit.model.records import Article, Contributor

_UNSAID = Article._field_defaults


def filled_from(article: Article, other: Article) -> Article:
    """The first account wins; the other gives what it lacks."""
    lacking = {name for name, unsaid in _UNSAID.items() if getattr(article, name) == unsaid != getattr(other, name)}
    lacking -= {"is_latex"}
    if article.first_page or article.article_number:
        lacking -= {"first_page", "last_page"}
    taken: dict[str, Any] = {name: getattr(other, name) for name in lacking}
    places = {**other.places, **{name: place for name, place in article.places.items() if name not in lacking}}
    article = article._replace(places=places, **taken)
    by_name: dict[str, list[Contributor]] = {}
    for person in other.contributors:
        by_name.setdefault(_spelling(person), []).append(person)
    people = (_detailed(person, by_name.get(_spelling(person), [])) for person in article.contributors)
    return article._replace(contributors=tuple(people))


def _spelling(person: Contributor) -> str:
    """Sorted, because given name and surname may have been put in their other order."""
    return "".join(sorted(letters(str(person.name))))


def _detailed(person: Contributor, same: list[Contributor]) -> Contributor:
    if person.is_organization or len(same) != 1:
        return person
    return person._replace(
        affiliations=person.affiliations or same[0].affiliations, orcid=person.orcid or same[0].orcid
    )
