"""Authors, as plain pandoc, its JATS writer, Quarto and JOSS write them."""

from itertools import groupby

from texdeposit.model.names import Name, with_parts
from texdeposit.model.records import Contributor, Sourced
from texdeposit.readers.byline.names import split_printed_name
from texdeposit.readers.byline.parts import marked
from texdeposit.readers.byline.reading import Byline, read_people
from texdeposit.readers.pandoc.affiliations import PLACE_KEYS, Places, read_affiliations, read_place
from texdeposit.readers.pandoc.meta import Node
from texdeposit.readers.pandoc.spelling import warn_of_slips

_GIVEN = ("given-names", "given", "given-name", "firstname", "first-name", "first")
_FAMILY = ("surname", "family", "family-names", "family-name", "lastname", "last-name", "last")


def read_contributors(meta: Node, places: Places, has_printed_authors: bool) -> tuple[Contributor, ...]:
    authors = meta.get("authors", "author")
    people: list[Contributor] = []
    for is_described, group in groupby(authors.items(), lambda author: author.is_map):
        if is_described:
            people += (person for author in group for person in _described(author, places))
            continue
        byline = Byline(meta.context.converter.report)
        for author in group:
            # One string may hold several people. An item of a list is one, unless it comes from \author.
            text = marked(author.byline("error"))
            byline.add_authors(text, author.where, commas=has_printed_authors or not authors.is_list)
        for node in meta.get(*PLACE_KEYS).items() if byline.has_loose_marks else ():
            if place := read_place(node):
                text = place.name if node.is_map else marked(node.byline())
                byline.add_address(text, node.where, [*filter(None, [node.get("index", "id").text()])])
        people += byline.contributors()
    if (orcid := meta.get("orcid")) and not any(person.orcid for person in people):
        if len(people) == 1:
            people = [people[0]._replace(orcid=orcid.sourced())]
        else:
            orcid.complain("warning", "It is not clear whose this is, so it was left out.", "Give it under its author.")
    if len(places) == 1 and not any(person.affiliations for person in people) and not meta.get(*PLACE_KEYS).is_list:
        return tuple(person._replace(affiliations=tuple(places.values())) for person in people)
    return tuple(people)


def read_name(node: Node) -> Name:
    return _named(node).name


def _named(node: Node) -> Contributor:
    """From a name's parts, which may stand in ``node`` or in its ``name``. They outrank a guess from the whole."""
    whole = node.get("name")

    def part(*keys: str) -> str:
        return (whole.get(*keys) or node.get(*keys)).text()

    printed = marked((whole.get("literal") if whole.is_map else whole or node.get("literal")).byline())
    found = read_people(printed, node.where, node.context.converter.report, commas=False)
    if len(found) > 1:
        node.complain("error", "This name seems to be several people's.", "List each author apart.")
    guess = found[0] if found else Contributor(Name(""))
    particle = " ".join(
        filter(None, (part("dropping-particle"), part("non-dropping-particle", "particle", "name-particle")))
    )
    family, given = part(*_FAMILY), " ".join(filter(None, (part(*_GIVEN), part("middle"))))
    if family and particle:
        family = particle + " " * (particle[-1] not in "'’-") + family
    if given and not family and not guess.name.family:
        return Contributor(Name(given))  # someone with one name
    name = with_parts(guess.name, given, family, part("suffix", "name-suffix"))
    return (
        guess._replace(name=name, is_organization=False, is_split_guessed=False)
        if given or family
        else guess._replace(name=name)
    )


def _described(author: Node, places: Places) -> list[Contributor]:
    pairs = author.pairs()
    if group := author.get("collab") or _literal_only(author):
        person = Contributor(Name(group.text()), is_organization=True)
    elif len(pairs) == 1 and pairs[0][1].is_map and pairs[0][0] != "name":  # "- Ann Lee: {orcid: …}"
        name, is_guess = split_printed_name(pairs[0][0])
        person, author = Contributor(name, is_split_guessed=is_guess), pairs[0][1]
    elif author.get("organization").is_true:
        person = Contributor(Name(author.get("name").text()), is_organization=True)
    else:
        person = _named(author)
    warn_of_slips(author, (("name",), _GIVEN, _FAMILY, PLACE_KEYS, ("orcid", "orcid-id"), ("roles", "role")))
    affiliations = [place for node in author.get(*PLACE_KEYS).items() for place in read_affiliations(node, places)]
    roles = tuple(role for node in author.get("roles", "role").items() for role in _roles(node))
    orcid = author.get("orcid", "orcid-id").sourced()
    places_given = tuple(affiliations) or person.affiliations
    return [person._replace(orcid=orcid or person.orcid, affiliations=places_given, roles=roles, where=author.where)]


def _literal_only(author: Node) -> Node | None:
    """Quarto and CSL keep an organisation's name whole in this way."""
    literal = author.get("name.literal", "literal")
    has_parts = author.get(*_GIVEN, *_FAMILY) or author.get("name").get(*_GIVEN, *_FAMILY)
    return literal if literal and not has_parts and not author.get("orcid") else None


def _roles(node: Node) -> list[Sourced]:
    if not node.is_map:
        return [Sourced(node.text(), node.where)]
    if named := node.get("credit", "role", "type", "credit-name"):
        return [Sourced(named.text(), named.where)]
    return [Sourced(name, node.where) for name, _ in node.pairs()]  # Quarto's "- software: lead"
