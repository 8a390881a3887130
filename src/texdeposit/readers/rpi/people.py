"""The contributors of an .rpi file."""

import re
from collections.abc import Iterable

from texdeposit.latex.converter import Converter
from texdeposit.latex.source import AND_COMMAND, split_outside_braces
from texdeposit.model.diagnostics import Location, quoted
from texdeposit.model.names import Name, letters, parse_name, with_parts
from texdeposit.model.records import Affiliation, Contributor, Sourced
from texdeposit.model.text import plain
from texdeposit.readers.people import limit_affiliations, read_address, read_people
from texdeposit.readers.rpi.lines import Rpi
from texdeposit.readers.xmltext import read_xml_text

_AOMART_KEYS = {
    "givenname": "given",
    "surname": "family",
    "fulladdress": "affiliation",
    "orcid": "orcid",
    **dict.fromkeys(("author", "contributor", "role", "email", "urladdr"), ""),
}
Details = Iterable[tuple[str, Sourced]]


def read_contributors(rpi: Rpi, converter: Converter, is_xml: bool) -> tuple[Contributor, ...]:
    # Classes and texdeposit.sty write the fuller list after the plain one, and a user's own list comes last.
    key = rpi.latest("authors", "authors.information", "authors.printed")
    if key == "authors.information":
        people = _from_aomart(rpi[key], converter)
    elif key == "authors.printed":
        people = _people(*rpi[key], converter, is_printed=True)
    else:
        people = _from_list(rpi["authors"], converter, is_xml)
    positions = _positions(people)
    for name, details in rpi.groups("author", "author"):
        if not key:
            people += _people(*name, converter)[:1] or [Contributor(Name(""), where=name.where)]
        if (at := len(people) - 1 if not key else _position(name, people, positions, converter)) is not None:
            people[at] = _with_details(people[at], details, converter)
    return tuple(people)


def _from_list(authors: Sourced, converter: Converter, is_xml: bool) -> list[Contributor]:
    people: list[Contributor] = []
    where = authors.where
    for entry in split_outside_braces(authors.value, AND_COMMAND):
        names, orcid, is_organization = [], None, False
        for part in filter(None, map(str.strip, split_outside_braces(entry, r"\|"))):
            if part.lower() == "organization":
                is_organization = True
            elif match := re.fullmatch(r"(?i)orcid\s*=(.*)", part):
                orcid = Sourced(match[1].strip(), where)
            else:
                names.append(part)
        if len(names) > 1:
            cause = f"{quoted(entry.strip())} has more than one name between its | signs."
            converter.report.error(
                where, cause, "Separate authors by \\and; only |organization| and |orcid=…| go there."
            )
        if not names:
            continue
        text = plain(read_xml_text(names[0], where, converter.report)) if is_xml else ""
        if is_organization:
            found = [Contributor(Name(text or converter.plain(names[0], where)), True, where=where)]
        else:
            found = [Contributor(parse_name(text), where=where)] if is_xml else _people(names[0], where, converter)
        people += [*found[:-1], *(last._replace(orcid=orcid) for last in found[-1:])]
    return people


def _people(source: str, where: Location, converter: Converter, is_printed: bool = False) -> list[Contributor]:
    return read_people(converter.names(source, where), where, converter.report, is_printed)


def _from_aomart(information: Sourced, converter: Converter) -> list[Contributor]:
    r"""Read ``{author=A;surname=B;\and contributor=C;role=D;}``. A value may itself hold semicolons."""
    where, people = information.where, []
    text = information.value.removeprefix("{").removesuffix("}")
    _, *words = re.split(rf"(?:^|;)\s*(?:\\and\s*)?({'|'.join(_AOMART_KEYS)})=", text.rstrip("; "))
    for key, value in zip(words[::2], words[1::2], strict=True):
        if key in ("author", "contributor"):
            people += [one._replace(is_author=key == "author") for one in _people(value, where, converter, True)]
        elif people and _AOMART_KEYS[key]:
            people[-1] = _with_details(people[-1], [(_AOMART_KEYS[key], Sourced(value, where))], converter)
    # Someone credited twice, as for an appendix and an afterword, is still one contributor.
    credited = {person.name: person for person in people if not person.is_author}
    return [person for person in people if person.is_author] + list(credited.values())


def _positions(people: list[Contributor]) -> dict[str, list[int]]:
    """By the letters of a whole name, or else of a surname."""
    by_name: dict[str, list[int]] = {}
    by_surname: dict[str, list[int]] = {}
    for at, person in enumerate(people):
        by_name.setdefault(letters(str(person.name)), []).append(at)
        by_surname.setdefault(letters(person.name.surname), []).append(at)
    return by_surname | by_name


def _position(
    name: Sourced, people: list[Contributor], positions: dict[str, list[int]], converter: Converter
) -> int | None:
    wanted = converter.plain(*name)
    if wanted.isdecimal() and len(wanted) < 6 and 1 <= int(wanted) <= len(people):
        return int(wanted) - 1
    found = positions.get(letters(wanted), [])
    if len(found) == 1:
        return found[0]
    known = "; ".join(str(person.name) for person in people[:20])
    converter.report.warn(
        name.where,
        f"{'More than one' if found else 'No'} author is {quoted(wanted)}, so these details were left out.",
        f"Give the name as in the author list, or its number there: {known}.",
    )
    return None


def _with_details(person: Contributor, details: Details, converter: Converter) -> Contributor:
    parts: dict[str, str] = {}
    places, roles = list(person.affiliations), list(person.roles)
    for key, (value, where) in details:
        if key == "organization":
            person = person._replace(is_organization=value.lower() != "false")
        elif not value:
            continue
        elif key in ("given", "family", "suffix"):
            parts[key] = converter.plain(value, where)
        elif key == "orcid":
            person = person._replace(orcid=Sourced(converter.address(value, where), where))
        elif key == "roles":
            roles += (Sourced(role.strip(), where) for role in converter.plain(value, where).split(",") if role.strip())
        elif key == "affiliation":
            places.append(Affiliation(read_address(value, where, converter), where=where))
        elif key == "ror":
            institution = places.pop().name if places and not places[-1].ror else ""
            places.append(Affiliation(institution, converter.address(value, where), where))
    limit_affiliations(len(places), person)
    name = Name(str(person.name)) if person.is_organization else person.name
    return person._replace(name=with_parts(name, **parts), affiliations=tuple(places), roles=tuple(roles))
