"""A deposit that is made from papers only to be reviewed, with each value tied to its line in them."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from texdeposit.deposits.run import Run, new_batch
from texdeposit.model.diagnostics import Location
from texdeposit.model.records import Article
from texdeposit.model.settings import Settings
from texdeposit.readers.xml import Element
from texdeposit.registering.review.faults import items
from texdeposit.writers.crossref import Batch
from texdeposit.writers.crossref.containers import Container, container_of

_FIELDS = {
    "title": "titles",
    "abstracts": "abstract",
    "doi": "doi_data/doi",
    "url": "doi_data/resource",
    "first_page": "pages",
    "last_page": "pages",
    "issue_date": "publication_date",
    "published": "publication_date",
    "license": ".//license_ref",
}
_SETTINGS = {
    "depositor.name": "depositor_name",
    "depositor.email": "email_address",
    "depositor.registrant": "registrant",
    "journal.title": "full_title",
    "journal.issn": "issn[@media_type='print']",
    "journal.eissn": "issn[@media_type='electronic']",
    "journal.doi": "journal_metadata/doi_data",
}
Anchor = tuple[Element, Location]


class Papers:
    """Faulty papers are kept too, so that the report can show them."""

    def __init__(self, paths: Iterable[Path], run: Run) -> None:
        self._batch: Batch | None = None
        self._settings: Settings | None = None
        groups: dict[Container, list[tuple[Article, Article]]] = {}
        for given, checked, settings in run.articles(run.papers(paths)):
            self._settings, self._batch = self._settings or settings, self._batch or new_batch(settings)
            try:
                self._batch.add(checked)
            except ValueError:  # a character that XML forbids, in a value that is already reported
                continue
            groups.setdefault(container_of(checked), []).append((given, checked))
        self._in_order = iter([pair for group in groups.values() for pair in group])

    def files(self) -> Iterable[bytes]:
        return self._batch.parts() if self._batch else ()

    def anchors(self, root: Element) -> Iterator[Anchor]:
        """For each of the files in turn. An element's first anchor is its best."""
        if self._settings:
            yield root, self._settings.source
            for key, path in _SETTINGS.items():
                yield from ((element, self._settings.place(key)) for element in root.iterfind(f".//{path}"))
        for item, (given, checked) in zip(items(root), self._in_order, strict=False):
            yield from _anchors(item, given, checked)


def _anchors(item: Element, given: Article, checked: Article) -> Iterator[Anchor]:
    yield item, checked.source
    for field, where in checked.places.items():
        element = item.find(_FIELDS[field]) if field in _FIELDS else None
        if where.line or where.key:
            yield (item if element is None else element), where
    # The checked article has lost its faulty values, and with them their lines.
    as_given = {(person.name.family, person.where): person for person in given.contributors}
    for element, person in zip(item.iterfind("contributors/*"), checked.contributors, strict=False):
        person = as_given.get((person.name.family, person.where), person)
        places = [one.where for one in person.affiliations] + [
            one.where for one in (*person.roles, person.orcid) if one
        ]
        yield from ((element, where) for where in (person.where, *places))
    for element, reference in zip(item.iterfind("citation_list/*"), checked.references, strict=False):
        yield from ((element, where) for where in (reference.where, reference.work.where) if where.file)
    yield from ((item, funder.where) for funder in given.funders)
    yield from ((item, relation.where) for relation in given.relations)
