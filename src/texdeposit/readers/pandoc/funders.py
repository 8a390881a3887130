"""Funders and their grants."""

from texdeposit.model.records import Affiliation, Funder, Sourced
from texdeposit.readers.grants import split_grants
from texdeposit.readers.pandoc.affiliations import Places, read_place
from texdeposit.readers.pandoc.meta import Node


def read_funders(meta: Node, places: Places) -> tuple[tuple[Funder, ...], tuple[Sourced, ...]]:
    """And the statements that name none in a way that we can read."""
    funders: list[Funder] = []
    statements = []
    for funding in meta.get("funding", "funders", "article.funding-statement").items():
        found = [one for award in (funding, *funding.get("awards").items()) for one in _award(award, funding, places)]
        with_grants = {funder.name for funder in found if funder.grants}
        funders += [funder for funder in found if funder.grants or funder.name not in with_grants]
        if not found:
            statements.append(Sourced((funding.get("statement") if funding.is_map else funding).text(), funding.where))
    return tuple(funders), tuple(statements)


def _award(award: Node, funding: Node, places: Places) -> list[Funder]:
    numbers = award.get("id", "award-id", "award", "award-number", "grant", "grants", "grant-id")
    grants = tuple(grant for number in numbers.items() for grant in split_grants(number.address()))
    keys = ("source", "funder", "name") if award is funding else ("source", "funder")
    funders = []
    for source in (award.get(*keys) or funding.get("source", "funder", "name")).items():
        body = source.get("institution") or source
        place = places.get(body.get("ref").text()) or read_place(body) or Affiliation()
        name = body.get("name", "text").text() if body.is_map and not body.get("ref") else place.name
        doi = (body.get("doi", "funder-id") or award.get("doi", "funder-id", "funder-doi")).address()
        funders.append(Funder(name, doi, place.ror or award.get("ror").address(), grants, source.where))
    return funders
