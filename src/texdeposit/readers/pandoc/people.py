"""Authors, as plain pandoc, its JATS writer, Quarto and JOSS write them."""

from texdeposit.latex.name_lines import name_lines
from texdeposit.latex.output import AND
from texdeposit.model.names import Name, parse_name, with_parts
from texdeposit.model.records import Contributor, Sourced
from texdeposit.readers.pandoc.affiliations import PLACE_KEYS, Places, read_affiliations
from texdeposit.readers.pandoc.meta import Node
from texdeposit.readers.pandoc.spelling import warn_of_slips
from texdeposit.readers.people import read_people

_GIVEN = ("given-names", "given", "given-name", "firstname", "first-name", "first")
_FAMILY = ("surname", "family", "family-names", "family-name", "lastname", "last-name", "last")


def read_contributors(meta: Node, places: Places, has_printed_authors: bool) -> tuple[Contributor, ...]:
    authors = meta.get("authors", "author")
    people: list[Contributor] = []
    for author in authors.items():
        if author.is_map:
            people += _described(author, places)
        else:
            # One string may hold several people. An item of a list is one, unless it comes from \author.
            spans = [span._replace(text=span.text.replace(";", AND)) for span in author.spans("error")]
            report, is_printed = meta.context.converter.report, has_printed_authors or not authors.is_list
            people += read_people(name_lines(spans), author.where, report, is_printed)
    if (orcid := meta.get("orcid")) and not any(person.orcid for person in people):
        if len(people) == 1:
            people = [people[0]._replace(orcid=orcid.sourced())]
        else:
            orcid.complain("warning", "It is not clear whose this is, so it was left out.", "Give it under its author.")
    if len(places) == 1 and not any(person.affiliations for person in people) and not meta.get(*PLACE_KEYS).is_list:
        return tuple(person._replace(affiliations=tuple(places.values())) for person in people)
    return tuple(people)


def read_name(node: Node) -> Name:
    """From a name's parts, which may stand in ``node`` or in its ``name``. They outrank a guess from the whole."""
    whole = node.get("name")

    def part(*keys: str) -> str:
        return (whole.get(*keys) or node.get(*keys)).text()

    printed = name_lines((whole.get("literal") if whole.is_map else whole or node.get("literal")).spans())
    found = read_people(printed, node.where, node.context.converter.report, is_printed=False)
    if len(found) > 1:
        node.complain("error", "This name seems to be several people's.", "List each author apart.")
    guess = found[0].name if found else Name("")
    particle = " ".join(
        filter(None, (part("dropping-particle"), part("non-dropping-particle", "particle", "name-particle")))
    )
    family, given = part(*_FAMILY), " ".join(filter(None, (part(*_GIVEN), part("middle"))))
    if family and particle:
        family = particle + " " * (particle[-1] not in "'’-") + family
    if given and not family and not guess.family:
        return Name(given)  # someone with one name
    return with_parts(guess, given, family, part("suffix", "name-suffix"))


def _described(author: Node, places: Places) -> list[Contributor]:
    pairs = author.pairs()
    if group := author.get("collab") or _literal_only(author):
        name, is_organization = Name(group.text()), True
    elif len(pairs) == 1 and pairs[0][1].is_map and pairs[0][0] != "name":  # "- Ann Lee: {orcid: …}"
        name, is_organization, author = parse_name(pairs[0][0]), False, pairs[0][1]
    elif author.get("organization").is_true:
        name, is_organization = Name(author.get("name").text()), True
    else:
        name, is_organization = read_name(author), False
    warn_of_slips(author, (("name",), _GIVEN, _FAMILY, PLACE_KEYS, ("orcid", "orcid-id"), ("roles", "role")))
    affiliations = [place for node in author.get(*PLACE_KEYS).items() for place in read_affiliations(node, places)]
    roles = tuple(role for node in author.get("roles", "role").items() for role in _roles(node))
    orcid = author.get("orcid", "orcid-id").sourced()
    return [Contributor(name, is_organization, True, orcid, tuple(affiliations), roles, author.where)]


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
