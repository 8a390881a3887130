"""What a LaTeX paper's front matter says that neither an .rpi file nor pandoc's reader keeps."""

import re
from itertools import islice
from typing import NamedTuple

from texdeposit.latex.converter import Converter
from texdeposit.latex.source import AND_COMMAND, Cursor, Lines, key_values, split_outside_braces
from texdeposit.model.dates import Date, month_number
from texdeposit.model.diagnostics import InputError, Location, Report
from texdeposit.model.records import Affiliation, Article, Contributor, Sourced
from texdeposit.readers.people import limit_affiliations, read_address, read_people
from texdeposit.readers.texsource import Piece

_COMMAND = (
    r"\\(author|contrib|abstract|address|affil|affiliation|institute|orcid|keywords|doi|DOI|acmDOI|date|issueinfo)"
    r"\*?(?=\s*[\[{])"
)
_ADDRESSES = ("address", "affil", "affiliation")


class Command(NamedTuple):
    name: str
    labels: list[str]  # its optional argument, split at commas
    text: str
    where: Location
    others: tuple[str, ...] = ()  # its further arguments


def read_commands(front: list[Piece]) -> list[Command]:
    found = []
    for text, where, is_package in front:
        lines, at = Lines(text, where), 0
        for match in () if is_package else re.finditer(_COMMAND, text):
            before = text[max(0, match.start() - 30) : match.start()]
            if match.start() < at or re.search(r"(?:def|command\*?|let)\s*\{?$", before):
                continue
            cursor = Cursor(text, match.end(), lines.at(match.start()))
            try:
                labels, argument = cursor.optional() or "", cursor.group()
                others = tuple(islice(cursor.groups(), 3)) if match[1] == "issueinfo" else ()
            except InputError:
                break
            at = cursor.at
            if argument and not re.search("#[1-9]", argument):
                found.append(Command(match[1].lower(), _labels(labels), argument, lines.at(match.start()), others))
    return found


def stated(commands: list[Command], *names: str) -> Sourced | None:
    return next((Sourced(one.text, one.where) for one in reversed(commands) if one.name in names), None)


def read_issue(commands: list[Command], converter: Converter, article: Article) -> Article | None:
    r"""From the AMS classes' ``\issueinfo``, unless that is a template's or the article says otherwise."""
    info = next((one for one in reversed(commands) if one.name == "issueinfo" and len(one.others) == 3), None)
    if not info:
        return None
    volume, issue, month, year = (converter.plain(text, info.where) for text in (info.text, *info.others))
    is_contradicted = article.volume not in ("", volume) or article.issue not in ("", issue)
    if is_contradicted or not volume.strip("0Xx?") or not re.fullmatch("[12][0-9]{3}", year):
        return None
    date = Date(int(year), month_number(month))
    places = dict.fromkeys(("volume", "issue", "issue_date"), info.where)
    return Article(article.source, places, volume=volume, issue=issue if issue.strip("0") else "", issue_date=date)


def read_authors(commands: list[Command], converter: Converter) -> list[Contributor]:
    r"""Each author with the addresses and ORCID iD that the class's own commands attach."""
    places = [one for one in commands if one.name in _ADDRESSES]
    for institute in (one for one in commands if one.name == "institute"):
        parts = split_outside_braces(institute.text, AND_COMMAND)
        places += [Command("institute", [str(n)], text, institute.where) for n, text in enumerate(parts, 1)]
    by_label: dict[str, list[int]] = {}
    for at, place in enumerate(places):
        for label in place.labels:
            by_label.setdefault(label, []).append(at)
    people: list[Contributor] = []
    latest = waiting = 0  # where the last \author's people begin, and where those without an address do
    is_after_address = False
    labelled = {label for one in commands if one.name == "author" for label in one.labels}
    for at, command in enumerate(commands):
        if command.name == "author":
            latest = len(people)
            waiting, is_after_address = latest if is_after_address else waiting, False
            people += _authors(command, places, by_label, converter)
        elif command.name == "orcid" and len(people) == latest + 1:
            people[-1] = people[-1]._replace(orcid=Sourced(command.text.strip(), command.where))
        elif command.name in _ADDRESSES and labelled.isdisjoint(command.labels) and not _has_numbers(command):
            is_after_address = True
            neighbours = (*commands[at - 1 : at], *commands[at + 1 : at + 2])
            if len(people) > latest + 1 and any(one.name == command.name for one in neighbours):
                continue  # several names, then several addresses: which is whose?
            # An AMS \address is its own author's. An \affiliation is that of all since the last one.
            for number in range(latest if command.name == "address" else waiting, len(people)):
                people[number] = _with_places(people[number], [command], converter)
    return people


def read_credited(commands: list[Command], converter: Converter) -> list[Contributor]:
    r"""Those whom the AMS classes' ``\contrib`` names beside the authors."""
    return [
        person._replace(is_author=False)
        for name, _, text, where, _ in commands
        if name == "contrib"
        for person in read_people(converter.names(text, where), where, converter.report, is_printed=True)
    ]


def _authors(
    command: Command, places: list[Command], by_label: dict[str, list[int]], converter: Converter
) -> list[Contributor]:
    people = []
    has_one_institute = len(places) == 1 and places[0].name == "institute" and "\\inst" not in command.text
    for entry in split_outside_braces(command.text, AND_COMMAND):
        # The author list itself is read, and its faults are reported, elsewhere.
        found = read_people(converter.names(entry, command.where), command.where, Report(), is_printed=True)
        marks = re.findall(r"\\inst\s*\{([^}]*)\}", entry) if len(found) == 1 else []
        labels = command.labels + _labels(",".join(marks))
        own = [places[at] for at in sorted({at for label in labels for at in by_label.get(label, ())})]
        if has_one_institute:
            own = places
        if len(found) == 1 and (orcid := re.search(r"\\(?:orcidID|orcidlink|ORCID|orcid)\s*\{([^}]*)\}", entry)):
            found = [found[0]._replace(orcid=Sourced(orcid[1], command.where))]
        people += [_with_places(person, own, converter) for person in found]
    return people


def _with_places(person: Contributor, places: list[Command], converter: Converter) -> Contributor:
    added = []
    limit_affiliations(len(person.affiliations) + len(places), person)
    for place in places:
        # elsarticle gives an address as keys and values.
        has_keys = re.match(r"\s*[a-z]+\s*=", place.text)
        source = "\\\\".join(value for _, value in key_values(place.text)) if has_keys else place.text
        if name := read_address(source, place.where, converter):
            added.append(Affiliation(name, where=place.where))
    return person._replace(affiliations=(*person.affiliations, *added))


def _labels(text: str) -> list[str]:
    return [label.strip() for label in text.split(",") if label.strip()]


def _has_numbers(command: Command) -> bool:
    """Whether an address is tied to its authors by a mark, which we could not follow."""
    has_label = any(len(label) < 6 and " " not in label for label in command.labels)
    return has_label or bool(re.match(r"\s*(?:\$\s*(?:\{\})?\^|\\textsuperscript)", command.text))
