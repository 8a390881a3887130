"""Funders and their grants."""

from texdeposit.model.records import Affiliation, Funder
from texdeposit.readers.pandoc.affiliations import Places, read_place
from texdeposit.readers.pandoc.meta import Node
from texdeposit.readers.people import split_grants


def read_funders(meta: Node, places: Places) -> tuple[Funder, ...]:
    funders: list[Funder] = []
    for funding in meta.get("funding", "funders", "article.funding-statement").items():
        found = [one for award in (funding, *funding.get("awards").items()) for one in _award(award, funding, places)]
        with_grants = {funder.name for funder in found if funder.grants}
        funders += [funder for funder in found if funder.grants or funder.name not in with_grants]
        if not found:
            cause = "Crossref takes funders' names and grant numbers, but no statement, so this was left out."
            funding.complain("note", cause, "Give each funder as source, and its grant as id.")
    return tuple(funders)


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
